import { useState, type ReactNode } from 'react';
import type { Import } from '#contracts';
import { fileLabel } from '#domain/browser';
import { usePagedQuery, useApiQuery } from '../api/queries.js';
import { CycleTable } from '../cycle/cycle-table.js';
import { ExportMenu } from '../cycle/export-menu.js';
import { Badge } from '../ui/badge.js';
import { Card, Loaded, Page, PagedList } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';
import { pluralize, humanize, sentence } from '../ui/text.js';
import { DropZone } from './drop-zone.js';
import { ReturnedFile } from './returned-file.js';

export function ImportsPage(): ReactNode {
  const imports = usePagedQuery('listImports', {}, { refetchInterval: 2_000 });
  return (
    <Page title="Imports" lead="The approvals, concessions and measurements in exchange files.">
      <DropZone />
      <Card title="Files">
        <PagedList from={imports} empty="No file has been imported yet.">
          {(files) => (
            <ul className="lines">
              {files.map((file) => (
                <li key={file.id}>
                  <ImportedFile file={file} />
                </li>
              ))}
            </ul>
          )}
        </PagedList>
      </Card>
    </Page>
  );
}

function ImportedFile({ file }: { file: Import }): ReactNode {
  const [open, setOpen] = useState(false);
  const { cycles, properties, returned } = file.counts;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <strong>{fileLabel(file.name)}</strong> <Badge state={file.state} />{' '}
        <span className="quiet">
          {pluralize(cycles, 'cycle')}
          {properties > 0 && `, ${pluralize(properties, 'property', 'properties')}`}
          {returned > 0 && `, ${returned} returned`}
          {file.findings.length > 0 && ', with findings'} · <RelativeTime at={file.createdAt} />
        </span>
      </summary>
      {open && <Contents key={file.state} file={file} />}
    </details>
  );
}

function Contents({ file: { id: importId, state, counts } }: { file: Import }): ReactNode {
  const details = useApiQuery('getImport', { params: { importId } });
  const cycles = usePagedQuery('listCycles', { query: { import: importId } });
  return (
    <div className="stack inset">
      <Loaded from={details}>
        {({ findings }) =>
          findings.length > 0 && (
            <Table
              rows={findings}
              columns={{
                Finding: ({ severity }) => humanize(severity),
                Line: ({ line }) => line,
                Instance: ({ ref }) => <code>{ref}</code>,
                Message: ({ message }) => sentence(message),
              }}
            />
          )
        }
      </Loaded>
      {counts.returned > 0 && <ReturnedFile importId={importId} />}
      {state === 'done' && counts.returned === 0 && (
        <PagedList from={cycles} empty="This file holds no approval.">
          {(found) => <CycleTable cycles={found} />}
        </PagedList>
      )}
      {state === 'done' && counts.cycles > 0 && (
        <div className="row">
          <ExportMenu route="exportImport" params={{ importId }} />
        </div>
      )}
    </div>
  );
}
