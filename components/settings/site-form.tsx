"use client";

import type { SiteSettings } from "../../core/api/site.ts";
import { api } from "../ui/api.ts";
import { TextAreaField, TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";

export function SiteForm({ site, timeZones }: { site: SiteSettings; timeZones: string[] }) {
  const defaults = {
    name: site.name,
    time_zone: site.time_zone,
    part_number_pattern: site.part_number_pattern ?? "",
    webhook_allow: site.webhook_allow.join("\n"),
  };
  const save = (values: typeof defaults) =>
    api.settings.update({
      ...values,
      part_number_pattern: values.part_number_pattern.trim() || null,
      webhook_allow: values.webhook_allow.split(/[\s,]+/).filter(Boolean),
    });
  return (
    <Form defaults={defaults} submit={save} done="Settings saved">
      <TextField name="name" label="Site name" required />
      <TextField
        name="time_zone"
        label="Time zone"
        required
        suggestions={timeZones}
        hint="Every time is shown in it, and days are counted in it."
      />
      <TextField
        name="part_number_pattern"
        label="Part number pattern"
        placeholder="^([A-Z]+\d+)-"
        hint="A regular expression. For a run that names no part, its first group finds the part number in the serial number."
      />
      <TextAreaField
        name="webhook_allow"
        label="Private addresses that webhooks may reach"
        placeholder="10.20.0.0/16"
        hint="Hosts or ranges, one a line. Any other private address is refused."
      />
      <SubmitButton className="self-start">Save</SubmitButton>
    </Form>
  );
}
