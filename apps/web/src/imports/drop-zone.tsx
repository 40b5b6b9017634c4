import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { fileLabel } from '#domain/browser';
import { callApi, upload } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { Checkbox } from '../ui/form.js';
import { ErrorMessage } from '../ui/page.js';
import { pluralize } from '../ui/text.js';

const NOT_RESTRICTED = 'it was imported before with no restriction, and its cycles stay open to every user';

export function DropZone(): ReactNode {
  const [restricted, setRestricted] = useState(false);
  const [share, setShare] = useState(0);
  const sending = useMutation({
    mutationFn: async (files: File[]) => {
      const { id: batchId } = await callApi('createBatch', { body: {} });
      const total = files.reduce((sum, { size }) => sum + size, 1);
      const failures: string[] = [];
      let sent = 0;
      for (const file of files) {
        const request = { params: { batchId }, query: { name: file.name, restricted } };
        await upload('addToBatch', request, file, (bytes) => setShare((sent + bytes) / total)).catch(
          (error: Error) => failures.push(`${fileLabel(file.name)}: ${error.message}`),
        );
        sent += file.size;
      }
      return { batchId, failures, restricted };
    },
  });
  const send = (files: FileList | null): void => (files?.length ? sending.mutate([...files]) : undefined);
  return (
    <div className="card stack">
      <label
        className="drop"
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          send(event.dataTransfer.files);
        }}
      >
        <Upload aria-hidden size={24} />
        <strong>Drop files here, or choose them</strong>
        <span className="quiet">STEP, PLCS and XML files, or a zip of them</span>
        <input
          type="file"
          multiple
          className="unseen"
          onChange={({ target }) => {
            send(target.files);
            target.value = '';
          }}
        />
      </label>
      <Checkbox
        label="Only participants may see the cycles"
        checked={restricted}
        onChange={({ target }) => setRestricted(target.checked)}
      />
      {sending.isPending && (
        <label className="field">
          Sending
          <progress value={share} />
        </label>
      )}
      <ErrorMessage error={sending.error} />
      {sending.data?.failures.map((message, at) => (
        <ErrorMessage key={at} error={{ message }} />
      ))}
      {sending.data && (
        <BatchProgress
          key={sending.data.batchId}
          batchId={sending.data.batchId}
          restricting={sending.data.restricted}
        />
      )}
    </div>
  );
}

function BatchProgress({ batchId, restricting }: { batchId: string; restricting: boolean }): ReactNode {
  const [working, setWorking] = useState(true);
  const { data: batch, error } = useApiQuery(
    'getBatch',
    { params: { batchId } },
    { refetchInterval: working && 500 },
  );
  const listed =
    useApiQuery('listBatchFiles', { params: { batchId }, query: { limit: 1000 } }, { enabled: !working }).data
      ?.items ?? [];
  if (!batch) return <ErrorMessage error={error} />;
  if (working && batch.state === 'done') setWorking(false);
  const { total, done, failed } = batch.files;
  const known = listed.filter((file) => file.known).length;
  return (
    <>
      <label className="field">
        <span role="status">
          {done} of {pluralize(total, 'file')} read{failed > 0 && `, ${failed} failed`}
          {known > 0 && `, ${known} here already`}: {pluralize(batch.counts.cycles, 'cycle')},{' '}
          {pluralize(batch.counts.properties, 'property', 'properties')}.
        </span>
        <progress value={done + failed} max={total} />
      </label>
      {listed.map(({ name, error: finding, importId, restricted }, at) => {
        const failure = restricting && restricted === false ? NOT_RESTRICTED : !importId && finding?.message;
        return failure && <ErrorMessage key={at} error={{ message: `${fileLabel(name)}: ${failure}` }} />;
      })}
    </>
  );
}
