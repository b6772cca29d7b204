"use client";

import { Save } from "lucide-react";
import { useState } from "react";
import {
  type ColumnMapping,
  type DraftMapping,
  type ReadingOptions,
  readingOptions,
} from "../../core/api/column-mapping.ts";
import type { ImportTemplate } from "../../core/api/imports.ts";
import { countOf } from "../../core/display/format-number.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { Notice } from "../ui/notice.tsx";
import { useAction } from "../ui/use-action.ts";
import { Choice, ChoiceGroup } from "./choice.tsx";
import { PreviewResult, SourceRows } from "./import-preview.tsx";
import { MappingEditor } from "./mapping-editor.tsx";
import { ReadingEditor } from "./reading-editor.tsx";
import { usePreview } from "./use-preview.ts";

export interface Upload {
  id: string;
  name: string;
}

interface MappingStepProps {
  /** All get the mapping that is made on the first. */
  uploads: [Upload, ...Upload[]];
  procedures: { id: string; name: string }[];
  templates: ImportTemplate[];
  onClose: () => void;
}

function SaveMapping({ mapping }: { mapping: DraftMapping }) {
  return (
    <FormDialog
      trigger={
        <Button>
          <Save /> Save mapping
        </Button>
      }
      title="Save this mapping"
      description="It replaces a saved mapping of the same name."
      submitLabel="Save"
      defaults={{ name: "" }}
      submit={({ name }) => api.imports.save_template({ name, mapping: mapping as ColumnMapping })}
      done="Mapping saved"
    >
      <TextField name="name" label="Name" required />
    </FormDialog>
  );
}

/** Maps a spreadsheet's columns beside a preview of the result, and then starts its import. */
export function MappingStep({ uploads, procedures, templates, onClose }: MappingStepProps) {
  const [procedure_id, setProcedure] = useState<string>();
  const [templateId, setTemplateId] = useState<string>();
  const [edited, setEdited] = useState<DraftMapping>();
  const [reading, setReading] = useState<ReadingOptions>({});
  const { preview, refusal, isCurrent } = usePreview(uploads[0].id, edited, reading);
  const { run, pending } = useAction();
  const table = preview?.table;
  const base = edited ?? table?.mapping;
  const mapping = base && { ...base, ...reading };
  const runs = preview && isCurrent && !refusal ? preview.total - preview.refused : 0;

  function pickTemplate(id: string | undefined): void {
    const saved = templates.find((template) => template.id === id)?.mapping;
    setTemplateId(id);
    setEdited(saved);
    setReading(readingOptions.parse(saved ?? {}));
  }

  async function start(): Promise<void> {
    for (const { id } of uploads) await api.imports.start({ upload_id: id, procedure_id, mapping });
    onClose();
  }

  const asOptions = (items: MappingStepProps["procedures"]) =>
    items.map(({ id, name }) => ({ value: id, label: name }));
  return (
    <>
      <Card
        title={uploads[0].name}
        description={uploads.length > 1 && `The same mapping is used for ${countOf(uploads.length - 1, "more file")}.`}
        flush
      >
        {table && <SourceRows table={table} />}
        <div className="flex flex-col gap-5 border-t p-4 first:border-t-0">
          <ChoiceGroup legend="Import into">
            <Choice
              label="Procedure"
              none="Choose one"
              options={asOptions(procedures)}
              value={procedure_id}
              onChange={setProcedure}
            />
            <Choice
              label="Saved mapping"
              none="Guess from the header"
              options={asOptions(templates)}
              value={templateId}
              onChange={pickTemplate}
            />
          </ChoiceGroup>
          {table && mapping && (
            <MappingEditor
              key={`${templateId} ${table.header}`}
              header={table.header}
              value={mapping}
              onChange={setEdited}
            />
          )}
          <ReadingEditor
            options={reading}
            sheets={table?.sheets ?? []}
            onChange={(changes) => setReading({ ...reading, ...changes })}
          />
        </div>
      </Card>
      {refusal ? <Notice tone="fail">{refusal}</Notice> : preview && <PreviewResult preview={preview} />}
      <div className="flex flex-wrap items-center justify-end gap-2">
        {!procedure_id && (
          <p className="text-muted">
            {procedures.length > 0 ? "Choose a procedure first." : "Create a procedure first, on the Procedures page."}
          </p>
        )}
        <Button onClick={onClose}>Cancel</Button>
        {mapping && !preview?.error && <SaveMapping mapping={mapping} />}
        <Button
          variant="primary"
          disabled={!procedure_id || runs === 0}
          pending={pending || !isCurrent}
          onClick={() => run(start)}
        >
          Import
        </Button>
      </div>
    </>
  );
}
