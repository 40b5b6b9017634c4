import { useState, type ReactNode } from 'react';
import type { Import } from '#contracts';
import { usePages, useRead } from '../api/queries.js';
import { CycleTable } from '../cycle/cycle-table.js';
import { ExportMenu } from '../cycle/export-menu.js';
import { Badge } from '../ui/badge.js';
import { Card, Loaded, Page, Pages } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { Ago } from '../ui/time.js';
import { counted, humane, sentence } from '../ui/text.js';
import { DropZone } from './drop-zone.js';
import { Returned } from './returned-file.js';

export function ImportsPage(): ReactNode {
  const imports = usePages('listImports', {}, { refetchInterval: 2_000 });
  return (
    <Page title="Imports" lead="The approvals, concessions and measurements in exchange files.">
      <DropZone />
      <Card title="Files">
        <Pages from={imports} empty="No file has been imported yet.">
          {(files) => (
            <ul className="lines">
              {files.map((file) => (
                <li key={file.id}>
                  <ImportedFile file={file} />
                </li>
              ))}
            </ul>
          )}
        </Pages>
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
        <strong>{file.name}</strong> <Badge state={file.state} />{' '}
        <span className="quiet">
          {counted(cycles, 'cycle')}
          {properties > 0 && `, ${counted(properties, 'property', 'properties')}`}
          {returned > 0 && `, ${returned} returned`}
          {file.findings.length > 0 && ', with findings'} · <Ago at={file.createdAt} />
        </span>
      </summary>
      {open && <Contents key={file.state} file={file} />}
    </details>
  );
}

function Contents({ file: { id: importId, state, counts } }: { file: Import }): ReactNode {
  const whole = useRead('getImport', { params: { importId } });
  const cycles = usePages('listCycles', { query: { import: importId } });
  return (
    <div className="stack inset">
      <Loaded from={whole}>
        {({ findings }) =>
          findings.length > 0 && (
            <Table
              rows={findings}
              columns={{
                Finding: ({ severity }) => humane(severity),
                Line: ({ line }) => line,
                Instance: ({ ref }) => <code>{ref}</code>,
                Message: ({ message }) => sentence(message),
              }}
            />
          )
        }
      </Loaded>
      {counts.returned > 0 && <Returned importId={importId} />}
      {state === 'done' && counts.returned === 0 && (
        <Pages from={cycles} empty="This file holds no approval.">
          {(found) => <CycleTable cycles={found} />}
        </Pages>
      )}
      {state === 'done' && counts.cycles > 0 && (
        <div className="row">
          <ExportMenu route="exportImport" params={{ importId }} />
        </div>
      )}
    </div>
  );
}
