import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { Form, TextAreaField, type FormProps } from './form.js';

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => (opener instanceof HTMLElement ? opener.focus() : undefined);
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

/** A button that opens a dialog with a form, and acts when the form is submitted. */
export function ConfirmButton({
  label,
  title = label,
  onSubmit,
  children,
}: Pick<FormProps, 'onSubmit' | 'children'> & { label: string; title?: string }): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && (
        <Dialog title={title} onClose={close}>
          <Form submit={label} onCancel={close} onSubmit={(entries) => onSubmit(entries).then(close)}>
            {children}
          </Form>
        </Dialog>
      )}
    </>
  );
}

/** A button for an action that is always recorded with its reason. */
export function ReasonButton({
  label,
  title,
  onSubmit,
  children,
}: {
  label: string;
  title?: string;
  onSubmit: (reason: string) => Promise<unknown>;
  children: ReactNode;
}): ReactNode {
  return (
    <ConfirmButton label={label} title={title} onSubmit={({ text }) => onSubmit(text('reason'))}>
      {children}
      <TextAreaField label="Reason" name="reason" maxLength={4000} required />
    </ConfirmButton>
  );
}

/** A dialog for a token or secret that is shown only once. */
export function SecretDialog({
  title,
  value,
  onClose,
}: {
  title: string;
  value: string;
  onClose: () => void;
}): ReactNode {
  return (
    value && (
      <Dialog title={title} onClose={onClose}>
        <div className="stack">
          <p>Copy it now. It is not shown again.</p>
          <code className="secret">{value}</code>
          <div>
            <button className="primary" onClick={onClose}>
              Done
            </button>
          </div>
        </div>
      </Dialog>
    )
  );
}
