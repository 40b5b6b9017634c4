import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';

/** A search form that keeps its fields in the URL's query, so that a result can be linked to. */
export function Filters({ submit, children }: { submit: string; children: ReactNode }): ReactNode {
  const [search, setSearch] = useSearchParams();
  const filled = (form: HTMLFormElement): [string, string][] =>
    [...new FormData(form)].flatMap(([name, value]) =>
      typeof value === 'string' && value.trim() ? [[name, value.trim()]] : [],
    );
  return (
    <form
      key={search.toString()}
      role="search"
      className="card fields"
      onSubmit={(event) => {
        event.preventDefault();
        setSearch(filled(event.currentTarget));
      }}
    >
      {children}
      <button className="primary">
        <Search aria-hidden size={16} />
        {submit}
      </button>
    </form>
  );
}
