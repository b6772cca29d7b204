"use client";

import { Plus } from "lucide-react";
import { useWatch } from "react-hook-form";
import type { AlertKind, AlertRuleOutput } from "../../core/api/alerts.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { type Option, SelectField, TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { useAction } from "../ui/use-action.ts";
import { Allowed } from "../ui/viewer.tsx";
import { KIND_OPTIONS } from "./alert-kinds.ts";

const DEFAULTS = {
  kind: "yield_drop" as AlertKind,
  procedure_id: "",
  below: "90",
  units: "50",
  failures: "3",
  phase_name: "",
  measurement_name: "",
  sigmas: "1.5",
  minutes: "5",
};
type Values = typeof DEFAULTS;

const numberOf = (typed: string): number => Number(typed.replace(",", "."));

/** Only the chosen kind's fields are sent, so that a slip in a hidden one cannot block the form. */
const SETTINGS_OF: Record<AlertKind, (values: Values) => object> = {
  yield_drop: ({ below, units }) => ({ below: numberOf(below) / 100, units: numberOf(units) }),
  consecutive_failures: ({ failures }) => ({ failures: numberOf(failures) }),
  drift: ({ phase_name, measurement_name, sigmas }) => ({ phase_name, measurement_name, sigmas: numberOf(sigmas) }),
  golden_failed: () => ({}),
  station_offline: ({ minutes }) => ({ minutes: numberOf(minutes) }),
};

function isPercentage(typed: string): string | undefined {
  return numberOf(typed) > 0 && numberOf(typed) <= 100 ? undefined : "Give a number above 0, up to 100.";
}

function RuleFields({ procedures }: { procedures: Option[] }) {
  const kind = useWatch<Values, "kind">({ name: "kind" });
  const none = kind === "yield_drop" || kind === "drift" ? "Choose one" : "All procedures";
  return (
    <>
      <SelectField name="kind" label="Alert on" options={KIND_OPTIONS} />
      <SelectField name="procedure_id" label="Procedure" options={[{ value: "", label: none }, ...procedures]} />
      {kind === "yield_drop" && (
        <>
          <TextField name="below" label="First-pass yield below (%)" inputMode="decimal" validate={isPercentage} />
          <TextField name="units" label="Over the last (units)" inputMode="numeric" required />
        </>
      )}
      {kind === "consecutive_failures" && (
        <TextField name="failures" label="Failures in a row" inputMode="numeric" required />
      )}
      {kind === "drift" && (
        <>
          <TextField name="phase_name" label="Phase" required />
          <TextField name="measurement_name" label="Measurement key" hint="Such as output_voltage." required />
          <TextField
            name="sigmas"
            label="Shift (σ)"
            inputMode="decimal"
            hint="From the process as it is now."
            required
          />
        </>
      )}
      {kind === "station_offline" && <TextField name="minutes" label="For (minutes)" inputMode="decimal" required />}
    </>
  );
}

export function NewRule({ procedures }: { procedures: Option[] }) {
  const create = (values: Values) =>
    api.alerts.create_rule({
      kind: values.kind,
      procedure_id: values.procedure_id || null,
      ...SETTINGS_OF[values.kind](values),
    });
  return (
    <Allowed to="alerts.create_rule">
      <FormDialog
        trigger={
          <Button variant="primary">
            <Plus /> New rule
          </Button>
        }
        title="New alert rule"
        description="It raises one alert an episode, here and by webhook."
        submitLabel="Create rule"
        defaults={DEFAULTS}
        submit={create}
        done="Rule created"
      >
        <RuleFields procedures={procedures} />
      </FormDialog>
    </Allowed>
  );
}

export function RuleControls({ rule: { id, enabled, description } }: { rule: AlertRuleOutput }) {
  const { run, pending } = useAction();
  const toggle = () =>
    run(() => api.alerts.update_rule({ id, enabled: !enabled }), enabled ? "Rule paused" : "Rule resumed");
  return (
    <Allowed to="alerts.update_rule">
      <div className="flex flex-wrap justify-end gap-2">
        <Button size="small" pending={pending} onClick={toggle}>
          {enabled ? "Pause" : "Resume"}
        </Button>
        <ConfirmDialog
          trigger={<Button size="small">Delete</Button>}
          title="Delete this rule?"
          description={`${description} Its past alerts are deleted with it.`}
          confirmLabel="Delete rule"
          action={() => api.alerts.delete_rule({ id })}
          done="Rule deleted"
        />
      </div>
    </Allowed>
  );
}
