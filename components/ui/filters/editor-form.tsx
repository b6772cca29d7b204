"use client";

import type { ReactNode } from "react";
import { Button } from "../button.tsx";
import type { QueryChanges } from "../use-url-query.ts";

export interface EditorProps<Kind> {
  filter: Kind;
  query: URLSearchParams;
  apply: (changes: QueryChanges) => void;
}

interface EditorFormProps {
  /** Is given a function that reads a field by its name. */
  onApply: (entered: (name: string) => string) => void;
  children: ReactNode;
}

export function EditorForm({ onApply, children }: EditorFormProps) {
  return (
    <form
      className="flex flex-col gap-2 p-3 [&_label]:flex [&_label]:flex-col [&_label]:gap-1 [&_label]:text-muted [&_label]:text-xs"
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        onApply((name) => String(data.get(name) ?? "").trim());
      }}
    >
      {children}
      <Button type="submit" variant="primary" size="small">
        Apply
      </Button>
    </form>
  );
}
