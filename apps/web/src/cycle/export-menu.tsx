import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { urlOf, type ApiRequest } from '../api/client.js';

const FORMATS = {
  csv: 'Signatures (CSV)',
  pdm: 'STEP, PDM schema',
  plcs: 'STEP, PLCS (AP239)',
  xml: 'AP239 XML',
};

export function ExportMenu<Name extends 'exportCycle' | 'exportItem' | 'exportImport'>({
  route,
  params,
  query,
}: { route: Name } & ApiRequest<Name>): ReactNode {
  return (
    <details className="menu">
      <summary className="button">
        <Download aria-hidden size={16} />
        Export
      </summary>
      <div>
        {Object.entries(FORMATS).map(([format, label]) => (
          <a key={format} href={urlOf(route, { params, query: { ...query, format } })}>
            {label}
          </a>
        ))}
      </div>
    </details>
  );
}
