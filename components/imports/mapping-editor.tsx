"use client";

import type { DraftMapping, LongLayout } from "../../core/api/column-mapping.ts";
import { Choice, ChoiceGroup, Labelled } from "./choice.tsx";
import { OutcomeWords } from "./outcome-words.tsx";
import { WideEditor } from "./wide-editor.tsx";

type Fields = DraftMapping["fields"];
type Measurements = DraftMapping["measurements"];

const NONE = "Not in the file";
const FIELDS: Record<keyof Fields, string> = {
  serial_number: "Serial number",
  started_at: "Start",
  ended_at: "End",
  outcome: "Outcome",
  part_number: "Part number",
  revision_number: "Revision",
  batch_number: "Batch",
  operated_by: "Operator",
  docstring: "Notes",
};
const LONG_COLUMNS: Record<Exclude<keyof LongLayout, "layout">, string> = {
  nameColumn: "Name",
  valueColumn: "Value",
  unitsColumn: "Units",
  lowerColumn: "Lower limit",
  upperColumn: "Upper limit",
  outcomeColumn: "Measurement's outcome",
  phaseColumn: "Phase",
};
const LAYOUTS = [
  { value: "wide", label: "A column for each" },
  { value: "long", label: "A row for each" },
  { value: "none", label: "No measurements" },
] as const;

interface EditorProps<Part> {
  header: string[];
  value: Part;
  onChange: (value: Part) => void;
}

function columnOf(source: Fields[keyof Fields]): string | undefined {
  return source && "column" in source ? source.column : undefined;
}

function entriesOf<Key extends string>(labels: Record<Key, string>): [Key, string][] {
  return Object.entries<string>(labels) as [Key, string][];
}

function FieldsEditor({ header, value: fields, onChange }: EditorProps<Fields>) {
  const { started_at: start, outcome, part_number: part } = fields;
  const set = (changes: Fields) => onChange({ ...fields, ...changes });
  return (
    <ChoiceGroup legend="The run">
      {entriesOf(FIELDS).map(([key, label]) => (
        <Choice
          key={key}
          label={label}
          none={NONE}
          options={header}
          value={columnOf(fields[key])}
          onChange={(column) => set({ [key]: column && { column } })}
        />
      ))}
      {start && "column" in start && (
        <Choice
          label="Time of day, if apart"
          none={NONE}
          options={header}
          value={start.timeColumn}
          onChange={(timeColumn) => set({ started_at: { ...start, timeColumn } })}
        />
      )}
      {!columnOf(part) && (
        <Labelled label="Part number of every run">
          {(id) => (
            <input
              id={id}
              className="control"
              value={part && "value" in part ? part.value : ""}
              onChange={({ target: { value } }) => set({ part_number: value ? { value } : undefined })}
            />
          )}
        </Labelled>
      )}
      {outcome && "column" in outcome && (
        <OutcomeWords
          key={outcome.column}
          valueMap={outcome.valueMap}
          onChange={(valueMap) => set({ outcome: { ...outcome, valueMap } })}
        />
      )}
    </ChoiceGroup>
  );
}

function MeasurementsEditor({ header, value, onChange }: EditorProps<Measurements>) {
  function setLayout(layout: Measurements["layout"] = "none"): void {
    if (layout === "long") onChange({ layout, nameColumn: header[0] ?? "", valueColumn: header.at(-1) ?? "" });
    else onChange(layout === "wide" ? { layout, columns: [] } : { layout });
  }
  return (
    <>
      <ChoiceGroup legend="Its measurements">
        <Choice label="Layout" options={LAYOUTS} value={value.layout} onChange={setLayout} />
        {value.layout === "long" &&
          entriesOf(LONG_COLUMNS).map(([key, label]) => (
            <Choice
              key={key}
              label={label}
              none={key === "nameColumn" || key === "valueColumn" ? undefined : NONE}
              options={header}
              value={value[key]}
              onChange={(column) => onChange({ ...value, [key]: column })}
            />
          ))}
      </ChoiceGroup>
      {value.layout === "wide" && (
        <WideEditor header={header} columns={value.columns} onChange={(columns) => onChange({ ...value, columns })} />
      )}
    </>
  );
}

export function MappingEditor({ header, value: mapping, onChange }: EditorProps<DraftMapping>) {
  const { fields, measurements } = mapping;
  const taken = Object.values(fields).flatMap((source) => [
    columnOf(source),
    source && "timeColumn" in source && source.timeColumn,
  ]);
  const free = header.filter((column) => !taken.includes(column));

  function setFields(next: Fields): void {
    // A column that has become one of the run's is no longer a measurement.
    const used = Object.values(next).map(columnOf);
    const columns =
      measurements.layout === "wide" && measurements.columns.filter(({ column }) => !used.includes(column));
    onChange({ ...mapping, fields: next, measurements: columns ? { layout: "wide", columns } : measurements });
  }

  return (
    <>
      <FieldsEditor header={header} value={fields} onChange={setFields} />
      <MeasurementsEditor
        header={measurements.layout === "wide" ? free : header}
        value={measurements}
        onChange={(next) => onChange({ ...mapping, measurements: next })}
      />
    </>
  );
}
