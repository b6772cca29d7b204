"use client";

import type { OutputOf } from "../../core/api/table.ts";
import { DeleteByName } from "../records/delete-by-name.tsx";
import { api } from "../ui/api.ts";
import { AddButton, EditButton } from "../ui/button.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";
import { SAMPLE_OPTIONS, type Sample } from "./sample.tsx";

type Unit = Pick<OutputOf<"units.get">, "id" | "serial_number" | "part" | "batch" | "sample">;
type SampleChoice = NonNullable<Sample> | "production";

const sampleOf = (choice: SampleChoice): Sample => (choice === "production" ? null : choice);

function IdentityFields({ parts }: { parts?: string[] }) {
  return (
    <>
      <div className="grid grid-cols-[2fr_1fr] gap-3">
        <TextField name="part_number" label="Part number" required suggestions={parts} />
        <TextField name="revision_number" label="Revision" required />
      </div>
      <SelectField
        name="sample"
        label="Sample"
        options={SAMPLE_OPTIONS}
        hint="A golden unit should always pass, and a known-bad one always fail. Only production units count toward yield."
      />
    </>
  );
}

export function NewUnit({ parts }: { parts: string[] }) {
  return (
    <Allowed to="units.create">
      <FormDialog
        trigger={<AddButton>New unit</AddButton>}
        title="New unit"
        description="Its part and revision must exist already."
        submitLabel="Create unit"
        defaults={{ serial_number: "", part_number: "", revision_number: "A", sample: "production" as SampleChoice }}
        submit={(values) => api.units.create({ ...values, sample: sampleOf(values.sample) })}
        goTo={(_, values) => paths.unit(values.serial_number.trim())}
      >
        <TextField name="serial_number" label="Serial number" required />
        <IdentityFields parts={parts} />
      </FormDialog>
    </Allowed>
  );
}

export function UnitControls({ unit }: { unit: Unit }) {
  const { id, serial_number: serial } = unit;
  const defaults = {
    new_serial_number: serial,
    part_number: unit.part.number,
    revision_number: unit.part.revision.number,
    batch_number: unit.batch?.number ?? "",
    sample: (unit.sample ?? "production") as SampleChoice,
  };
  const save = ({ new_serial_number, batch_number, sample, ...part }: typeof defaults) =>
    api.units.update({
      ...part,
      serial_number: id,
      new_serial_number: new_serial_number === serial ? undefined : new_serial_number,
      batch_number: batch_number.trim() || null,
      sample: sampleOf(sample),
    });
  return (
    <>
      <Allowed to="units.update">
        <FormDialog
          trigger={<EditButton>Edit</EditButton>}
          title={`Edit ${serial}`}
          description="Its runs keep the part, revision and batch that they were tested as."
          submitLabel="Save"
          defaults={defaults}
          submit={save}
          done="Unit saved"
          goTo={(_, values) => paths.unit(values.new_serial_number.trim())}
        >
          <TextField name="new_serial_number" label="Serial number" required />
          <TextField name="batch_number" label="Batch" />
          <IdentityFields />
        </FormDialog>
      </Allowed>
      <DeleteByName
        needs="units.delete"
        kind="unit"
        name={serial}
        description="All of its runs go with it, for good. Its sub-units stay."
        action={() => api.units.delete({ serial_numbers: [serial] })}
        list="/units"
      />
    </>
  );
}
