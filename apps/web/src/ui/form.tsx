import { useMutation } from '@tanstack/react-query';
import { useId, type ComponentProps, type ReactNode } from 'react';
import { ErrorMessage } from './page.js';

/** The submitted values of a form, by field name. */
export interface FormValues {
  readonly text: (name: string) => string;
  readonly all: (name: string) => string[];
}

function formValuesOf(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  const all = (name: string): string[] => data.getAll(name).filter((value) => typeof value === 'string');
  return { all, text: (name) => all(name)[0] ?? '' };
}

export interface FormProps {
  readonly submit: string;
  readonly onSubmit: (entries: FormValues) => Promise<unknown>;
  readonly onCancel?: () => void;
  /** The message shown after a successful submit. */
  readonly done?: string;
  readonly children?: ReactNode;
}

/** A form that submits asynchronously. On an error it shows the message, and keeps the user's input. */
export function Form({ submit, onSubmit, onCancel, done, children }: FormProps): ReactNode {
  const sending = useMutation({ mutationFn: onSubmit });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        sending.mutate(formValuesOf(event.currentTarget));
      }}
    >
      {children}
      <ErrorMessage error={sending.error} />
      <div className="row">
        <button className="primary" disabled={sending.isPending}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <span role="status" className="quiet">
          {sending.isSuccess && done}
        </span>
      </div>
    </form>
  );
}

interface Labelled {
  readonly label: string;
  readonly hint?: string;
}

function Control({
  label,
  hint,
  children,
}: Labelled & { children: (props: { id: string; 'aria-describedby'?: string }) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Control label={label} hint={hint}>
      {(own) => <input {...own} {...input} />}
    </Control>
  );
}

export function TextAreaField({ label, hint, ...input }: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Control label={label} hint={hint}>
      {(own) => <textarea rows={3} {...own} {...input} />}
    </Control>
  );
}

export type Options = readonly (readonly [value: string, label: string])[];

export function SelectField({
  label,
  hint,
  options,
  ...select
}: Labelled & { options: Options } & ComponentProps<'select'>): ReactNode {
  return (
    <Control label={label} hint={hint}>
      {(own) => (
        <select {...own} {...select}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Control>
  );
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="tick">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

export function CheckboxGroup({
  label,
  name,
  options,
  ticked = [],
}: {
  label: string;
  name: string;
  options: Options;
  ticked?: readonly string[];
}): ReactNode {
  return (
    <fieldset className="row">
      <legend>{label}</legend>
      {options.map(([value, text]) => (
        <Checkbox
          key={value}
          name={name}
          value={value}
          label={text}
          defaultChecked={ticked.includes(value)}
        />
      ))}
    </fieldset>
  );
}
