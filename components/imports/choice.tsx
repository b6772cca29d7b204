"use client";

import { type ReactNode, useId } from "react";
import type { Option } from "../ui/fields.tsx";

export function Labelled({ label, children }: { label: string; children: (id: string) => ReactNode }) {
  const id = useId();
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="text-muted text-xs">
        {label}
      </label>
      {children(id)}
    </div>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value | undefined;
  options: readonly (Value | (Option & { value: Value }))[];
  /** What choosing nothing is called. Without it, something must be chosen. */
  none?: string;
  onChange: (value: Value | undefined) => void;
}

/** A select that acts at once, outside any form. */
export function Choice<Value extends string>({ label, value, options, none, onChange }: ChoiceProps<Value>) {
  const pairs = options.map((option) => (typeof option === "string" ? { value: option, label: option } : option));
  return (
    <Labelled label={label}>
      {(id) => (
        <select
          id={id}
          className="control"
          value={value ?? ""}
          onChange={({ target }) => onChange((target.value || undefined) as Value | undefined)}
        >
          {none && <option value="">{none}</option>}
          {pairs.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function ChoiceGroup({ legend, children }: { legend: string; children: ReactNode }) {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-2 font-medium">{legend}</legend>
      <div className="grid grid-cols-[repeat(auto-fill,minmax(10.5rem,1fr))] gap-3">{children}</div>
    </fieldset>
  );
}
