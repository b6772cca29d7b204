import { clsx } from "clsx";
import { memo, useState } from "react";
import type { LogEntry, PhaseState } from "../../../core/run/state.ts";
import { phaseOutcome } from "../../../core/run/verdict.ts";
import { Button } from "../controls/button.tsx";
import { OutcomeMark } from "../controls/outcome-look.tsx";
import { clockText } from "../controls/ticking.tsx";
import { phaseName, type Slot, serialOf } from "../link/slots.ts";
import { MeasurementRow } from "../run/measurement-row.tsx";
import { useWording } from "../text/wording.ts";
import { Sheet } from "./sheet.tsx";

const TABS = ["phases", "measurements", "logs"] as const;
/** The record has them all. */
const MOST_LOG_LINES = 300;

export function DetailsSheet({
  slot,
  title,
  onClose,
}: {
  slot: Slot | undefined;
  title: string | undefined;
  onClose(): void;
}) {
  const { t } = useWording();
  const [tab, setTab] = useState<(typeof TABS)[number]>("phases");
  const phases = slot?.state?.phases.filter(({ status }) => status !== "omitted") ?? [];
  const measured = phases.filter(({ attempts }) => attempts.at(-1)?.measurements.length);
  const logs = slot?.state?.logs ?? [];
  const isEmpty = { phases, measurements: measured, logs }[tab].length === 0;
  const tabs = (
    <div className="-ms-3 flex min-w-0 flex-1 gap-2 low:-ms-1">
      {TABS.map((name) => (
        <Button
          key={name}
          aria-pressed={name === tab}
          tone={name === tab ? "chosen" : "plain"}
          className="h-16 min-w-0 flex-auto px-2 text-lg narrow:text-base low:h-14"
          onClick={() => setTab(name)}
        >
          {t(name)}
        </Button>
      ))}
    </div>
  );
  return (
    <Sheet title={t("details")} heading={tabs} onClose={onClose}>
      {slot && <h2 className="op-code font-bold text-xl">{[title, serialOf(slot)].filter(Boolean).join(" · ")}</h2>}
      {isEmpty && <p className="m-auto text-op-muted text-xl">{t("nothingYet")}</p>}
      {tab === "phases" && (
        <ol className="divide-y divide-op-line">
          {phases.map((phase) => (
            <PhaseRow key={phase.key} phase={phase} />
          ))}
        </ol>
      )}
      {tab === "measurements" && measured.map((phase) => <PhaseMeasurements key={phase.key} phase={phase} />)}
      {tab === "logs" && <LogLines logs={logs} />}
    </Sheet>
  );
}

const PhaseRow = memo(function PhaseRow({ phase }: { phase: PhaseState }) {
  const { t, local, decimal } = useWording();
  const last = phase.attempts.at(-1);
  const outcome = phase.status === "running" ? undefined : phaseOutcome(phase);
  const took = phase.attempts.reduce((sum, { duration_ms = 0 }) => sum + duration_ms, 0);
  const state =
    phase.status === "running"
      ? t("testing")
      : outcome
        ? `${decimal((took / 1000).toFixed(1))} s`
        : phase.status === "not_run"
          ? t("notRun")
          : "";
  return (
    <li className="flex items-start gap-3 py-2.5">
      {outcome ? (
        <OutcomeMark outcome={outcome} />
      ) : (
        <span
          className={clsx(
            "size-7 shrink-0 rounded-full",
            phase.status === "running" ? "border-8 border-op-action" : "border-2 border-op-edge",
          )}
        />
      )}
      <span className="wrap-anywhere min-w-0 flex-1">
        <span className={clsx("text-xl", phase.status === "running" && "font-semibold")}>
          {[...(phase.groups ?? []), local(phaseName(phase))].join(" › ")}
        </span>
        {phase.attempts.length > 1 && (
          <span className="ms-2 text-op-muted">{t("attempt", { count: phase.attempts.length })}</span>
        )}
        {last?.error && <span className="block select-text text-op-muted">{last.error}</span>}
      </span>
      <span className="shrink-0 text-lg text-op-muted tabular-nums">{state}</span>
    </li>
  );
});

const PhaseMeasurements = memo(function PhaseMeasurements({ phase }: { phase: PhaseState }) {
  const { local } = useWording();
  return (
    <div className="mt-3">
      <h3 className="border-op-line border-b pb-1 font-semibold text-op-muted">{local(phaseName(phase))}</h3>
      <ul className="divide-y divide-op-line">
        {phase.attempts.at(-1)?.measurements.map((measurement) => (
          <MeasurementRow key={measurement.name} measurement={measurement} />
        ))}
      </ul>
    </div>
  );
});

/** Newest first, so that following a run needs no scrolling. */
const LogLines = memo(function LogLines({ logs }: { logs: LogEntry[] }) {
  const shown = logs
    .slice(-MOST_LOG_LINES)
    .map((entry, index, all) => ({ ...entry, number: logs.length - all.length + index }));
  return (
    <ol className="mt-2 select-text">
      {shown.reverse().map(({ number, at_ms, level, message }) => (
        <li
          key={number}
          className={clsx("flex gap-3 py-1", (level === "ERROR" || level === "CRITICAL") && "text-op-fail")}
        >
          <span className="shrink-0 text-op-muted tabular-nums">{clockText(at_ms)}</span>
          <span className="w-20 shrink-0 font-semibold text-sm leading-[1.5]">{level}</span>
          <span className="wrap-anywhere min-w-0 whitespace-pre-wrap">{message}</span>
        </li>
      ))}
    </ol>
  );
});
