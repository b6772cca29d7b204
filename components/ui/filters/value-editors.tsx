"use client";

import { useState } from "react";
import { EditorForm, type EditorProps } from "./editor-form.tsx";
import type { ChoiceFilter, TextFilter } from "./filter.ts";

/** A longer list gets a box that narrows it. */
const SHORT_LIST = 8;

export function describeValues(filter: ChoiceFilter | TextFilter, query: URLSearchParams): string {
  const options = filter.kind === "choice" ? filter.options : [];
  const labels = query.getAll(filter.name).map((value) => options.find((one) => one.value === value)?.label ?? value);
  return labels.length > 3 ? `${labels[0]} and ${labels.length - 1} more` : labels.join(", ");
}

export function ChoiceEditor({ filter, query, apply }: EditorProps<ChoiceFilter>) {
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState(query.getAll(filter.name));
  const options = filter.options.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase()));

  function toggle(value: string) {
    const others = filter.single ? [] : chosen.filter((one) => one !== value);
    const next = chosen.includes(value) ? others : [...others, value];
    setChosen(next);
    apply({ [filter.name]: next });
  }

  return (
    <div className="flex flex-col gap-1 p-1">
      {filter.options.length > SHORT_LIST && (
        <input
          aria-label="Narrow the list"
          placeholder="Find…"
          className="control"
          onChange={(event) => setText(event.target.value)}
        />
      )}
      <div className="max-h-72 overflow-y-auto">
        {options.map(({ value, label }) => (
          <label key={value} className="flex h-8 cursor-pointer items-center gap-2 rounded px-2 hover:bg-subtle">
            <input
              type={filter.single ? "radio" : "checkbox"}
              checked={chosen.includes(value)}
              onChange={() => toggle(value)}
            />
            <span className="truncate">{label}</span>
          </label>
        ))}
        {options.length === 0 && <p className="p-2 text-muted">Nothing to choose from.</p>}
      </div>
    </div>
  );
}

export function TextEditor({ filter, query, apply }: EditorProps<TextFilter>) {
  const linesOf = (text: string) => text.split("\n").map((line) => line.trim());
  return (
    <EditorForm
      onApply={(entered) => apply({ [filter.name]: filter.single ? entered("text") : linesOf(entered("text")) })}
    >
      <label>
        {filter.hint ?? (filter.single ? filter.label : "Exact values, one a line")}
        <textarea
          name="text"
          rows={filter.single ? 2 : 3}
          spellCheck={false}
          defaultValue={query.getAll(filter.name).join("\n")}
          className="control h-auto! py-1.5"
        />
      </label>
    </EditorForm>
  );
}
