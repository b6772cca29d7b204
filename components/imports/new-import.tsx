"use client";

import { clsx } from "clsx";
import { FileUp } from "lucide-react";
import { useRef, useState } from "react";
import { uploadFile } from "../../core/api/import-calls.ts";
import type { ImportTemplate } from "../../core/api/imports.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { useAction } from "../ui/use-action.ts";
import { MappingStep, type Upload } from "./mapping-step.tsx";

const SPREADSHEET = /\.(csv|tsv|txt|xlsx|xlsm|xls|ods)$/i;

interface NewImportProps {
  procedures: { id: string; name: string }[];
  templates: ImportTemplate[];
}

/** Takes files. Records are imported at once, and spreadsheets wait for their mapping. */
export function NewImport(props: NewImportProps) {
  const picker = useRef<HTMLInputElement>(null);
  const [spreadsheets, setSpreadsheets] = useState<Upload[]>([]);
  const [status, setStatus] = useState<string>();
  const [isOver, setIsOver] = useState(false);
  const { run, pending } = useAction();

  async function take(files: File[]): Promise<void> {
    const waiting: Upload[] = [];
    for (const [index, file] of files.entries()) {
      const id = await uploadFile(api, file.name, file);
      if (SPREADSHEET.test(file.name)) waiting.push({ id, name: file.name });
      else await api.imports.start({ upload_id: id });
      setStatus(`Uploaded ${index + 1} of ${files.length}`);
    }
    setSpreadsheets(waiting);
  }

  function accept(list: FileList | null): void {
    const files = [...(list ?? [])];
    setStatus("Uploading");
    run(() => take(files));
  }

  const [first, ...others] = spreadsheets;
  if (first) return <MappingStep {...props} uploads={[first, ...others]} onClose={() => setSpreadsheets([])} />;
  return (
    <section
      aria-label="New import"
      className={clsx(
        "rounded-lg border border-dashed",
        isOver ? "border-accent bg-accent-soft" : "border-line-strong bg-surface",
      )}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setIsOver(false);
        accept(event.dataTransfer.files);
      }}
    >
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          accept(target.files);
          // Or picking the same file again would not count as a change.
          target.value = "";
        }}
      />
      <EmptyState
        icon={FileUp}
        title="Drop files here"
        action={
          <Button variant="primary" pending={pending} onClick={() => picker.current?.click()}>
            {pending ? status : "Choose files"}
          </Button>
        }
      >
        OpenHTF records, or CSV and xlsx files with a column or a row for each measurement. Importing a file twice
        changes nothing.
      </EmptyState>
    </section>
  );
}
