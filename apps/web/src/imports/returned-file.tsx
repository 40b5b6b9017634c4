import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { callApi, type ResponseOf } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { Badge, STATUS_BY_DECISION } from '../ui/badge.js';
import { Form } from '../ui/form.js';
import { cyclePath } from '../ui/links.js';
import { Loaded } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { sentence } from '../ui/text.js';

/** Shows the new sign-offs in a returned export. They are merged only when the user asks. */
export function ReturnedFile({ importId }: { importId: string }): ReactNode {
  const difference = useApiQuery('getDifference', { params: { importId } });
  const [merged, setMerged] = useState<ResponseOf<'mergeImport'>>();
  return (
    <Loaded from={difference}>
      {(found) => {
        const { items } = merged ?? found;
        const signOffs = items.flatMap(({ cycleId, signOffs: some }) =>
          some.map((one) => ({ ...one, cycleId })),
        );
        return (
          <>
            {items
              .flatMap(({ others }) => others)
              .map((text, at) => (
                <p key={at} className="note warn">
                  Not taken over: {sentence(text)}
                </p>
              ))}
            {signOffs.length === 0 ? (
              <p>This returned file has no signature that is not here already.</p>
            ) : (
              <Table
                rows={signOffs}
                columns={{
                  Approval: ({ cycleId, approvalId }) => (
                    <Link href={cyclePath(cycleId, approvalId)}>
                      {cycleId}: {approvalId}
                    </Link>
                  ),
                  Signer: ({ name }) => name,
                  Decision: ({ decision }) => <Badge state={STATUS_BY_DECISION[decision]} />,
                  Result: ({ refusal }) =>
                    refusal ? `Refused: ${refusal.message}` : merged ? 'Recorded' : 'Can be recorded',
                }}
              />
            )}
            {signOffs.length > 0 && !merged && (
              <Form
                submit="Record these signatures"
                onSubmit={() => callApi('mergeImport', { params: { importId }, body: {} }).then(setMerged)}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
