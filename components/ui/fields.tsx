"use client";

import { clsx } from "clsx";
import { type ComponentProps, type ReactNode, useId } from "react";
import { useFormContext, useFormState } from "react-hook-form";

interface FieldProps {
  name: string;
  label: string;
  hint?: ReactNode;
  required?: boolean;
  /** Gives what is wrong, or undefined. The server checks again. */
  validate?: (value: string, values: Record<string, unknown>) => string | undefined;
}

export interface Option {
  value: string;
  label: string;
}

/** Joins a control to the enclosing `<Form>`, and gives it its label, hint and error. */
function useField({ name, label, hint, required, validate }: FieldProps) {
  const id = useId();
  const { register, getFieldState } = useFormContext();
  const error = getFieldState(name, useFormState({ name })).error?.message;
  const note = (error || hint) && (
    <p
      id={`${id}-note`}
      role={error ? "alert" : undefined}
      className={clsx("text-xs", error ? "text-fail" : "text-muted")}
    >
      {error ?? hint}
    </p>
  );
  const control = {
    ...register(name, { required: required && `${label} is required.`, validate }),
    "aria-invalid": Boolean(error),
    "aria-describedby": note ? `${id}-note` : undefined,
  };
  const frame = (input: ReactNode) => (
    <div className="flex flex-col gap-1.5">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {input}
      {note}
    </div>
  );
  return { id, control, note, frame };
}

type InputProps = Pick<ComponentProps<"input">, "type" | "placeholder" | "autoComplete" | "autoFocus" | "inputMode">;

/** The value is always a string. `suggestions` are offered as the user types, and bind nobody. */
export function TextField(props: FieldProps & InputProps & { suggestions?: readonly string[] }) {
  const { type, placeholder, autoComplete = "off", autoFocus, inputMode, suggestions } = props;
  const { id, control, frame } = useField(props);
  const input = { type, placeholder, autoComplete, autoFocus, inputMode, list: suggestions && `${id}-list` };
  return frame(
    <>
      <input id={id} className="control" spellCheck={false} {...input} {...control} />
      {suggestions && (
        <datalist id={input.list}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
    </>,
  );
}

export function TextAreaField(props: FieldProps & { placeholder?: string; rows?: number }) {
  const { id, control, frame } = useField(props);
  const { placeholder, rows = 4 } = props;
  return frame(
    <textarea id={id} rows={rows} placeholder={placeholder} className="control h-auto! py-1.5" {...control} />,
  );
}

export function SelectField(props: FieldProps & { options: readonly Option[] }) {
  const { id, control, frame } = useField(props);
  return frame(
    <select id={id} className="control" {...control}>
      {props.options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>,
  );
}

/** The value is a boolean. */
export function CheckboxField(props: FieldProps) {
  const { id, control, note } = useField(props);
  return (
    <div className="grid grid-cols-[auto_1fr] items-center gap-x-2 [&>p]:col-start-2">
      <input id={id} type="checkbox" className="size-4" {...control} />
      <label htmlFor={id} className="font-medium">
        {props.label}
      </label>
      {note}
    </div>
  );
}

/** The value is the list of ticked options; give it a list as its default. */
export function CheckboxListField(props: FieldProps & { options: readonly Option[] }) {
  const { control, note } = useField(props);
  return (
    <fieldset className="flex flex-col gap-1.5">
      <legend className="mb-1.5 font-medium">{props.label}</legend>
      {props.options.map(({ value, label }) => (
        <label key={value} className="flex min-h-6 items-center gap-2">
          <input type="checkbox" value={value} className="size-4" {...control} />
          {label}
        </label>
      ))}
      {note}
    </fieldset>
  );
}
