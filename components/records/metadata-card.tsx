"use client";

import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { Fact, Facts } from "../ui/facts.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

type Owner = { run: string } | { unit: string };

const KINDS = [
  { value: "text", label: "Text" },
  { value: "number", label: "Number" },
  { value: "boolean", label: "True or false" },
];

function checkValue(text: string, { kind }: Record<string, unknown>): string | undefined {
  if (text === "") return undefined;
  if (kind === "number" && (text.trim() === "" || !Number.isFinite(Number(text)))) return "That is not a number.";
  return kind === "boolean" && text !== "true" && text !== "false" ? "Enter true or false." : undefined;
}

function typedValue(text: string, kind: string): string | number | boolean | null {
  if (text === "") return null;
  if (kind === "number") return Number(text);
  return kind === "boolean" ? text === "true" : text;
}

export function KeyValues({ values }: { values: Record<string, unknown> }) {
  return (
    <Facts stacked>
      {Object.entries(values).map(([key, value]) => (
        <Fact key={key} label={key}>
          {typeof value === "string" && value !== "" ? value : JSON.stringify(value)}
        </Fact>
      ))}
    </Facts>
  );
}

/** `of` holds the id of a run or of a unit. */
export function MetadataCard({ of, metadata = {} }: { of: Owner; metadata?: Record<string, unknown> }) {
  function save({ key, value, kind }: { key: string; value: string; kind: string }) {
    const changes = { [key.trim()]: typedValue(value, kind) };
    return "run" in of
      ? api.runs.update_metadata({ id: of.run, metadata: changes })
      : api.units.update({ serial_number: of.unit, metadata: changes });
  }

  const edit = (
    <Allowed to={"run" in of ? "runs.update_metadata" : "units.update"}>
      <FormDialog
        trigger={<Button size="small">Set a key</Button>}
        title="Set a metadata key"
        submitLabel="Save"
        defaults={{ key: "", value: "", kind: "text" }}
        submit={save}
        done="Metadata saved"
      >
        <TextField name="key" label="Key" required suggestions={Object.keys(metadata)} />
        <TextField name="value" label="Value" hint="Leave it empty to remove the key." validate={checkValue} />
        <SelectField name="kind" label="Kind" options={KINDS} />
      </FormDialog>
    </Allowed>
  );
  return (
    <Card title="Metadata" actions={edit}>
      {Object.keys(metadata).length > 0 ? <KeyValues values={metadata} /> : <p className="text-muted">None.</p>}
    </Card>
  );
}
