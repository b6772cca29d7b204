/** What must be true of the stored runs. Each check lists its breaches. */
import type { ShownRun } from "./operator.ts";
import type { StoredRun } from "./stored-runs.ts";
import { attachmentDigest, isBadUnit, PHASES, RELEASE_MEASUREMENTS, voltsOf } from "./witness-procedure.ts";

export interface Evidence {
  /** By run id. */
  shown: ReadonlyMap<string, ShownRun>;
  stored: readonly StoredRun[];
  trace: ReadonlySet<string>;
  webhookIdsOf(runId: string): string[];
}

const breachIf = (isBroken: boolean, breach: string): string[] => (isBroken ? [breach] : []);

function shownAndStored({ shown, stored }: Evidence): [ShownRun, StoredRun | undefined][] {
  const byId = new Map(stored.map((run) => [run.id, run]));
  return [...shown].map(([id, run]) => [run, byId.get(id)]);
}

export function lostVerdicts(evidence: Evidence): string[] {
  return shownAndStored(evidence).flatMap(([{ serial, verdict }, run]) =>
    breachIf(
      run?.outcome !== verdict.outcome || run.serial !== serial,
      `${serial} was shown as ${verdict.outcome} (${verdict.findings[0]?.message}), and stored as ${run?.outcome}`,
    ),
  );
}

/** Each serial number is scanned once. */
export function doubledRuns({ stored }: Evidence): string[] {
  const serials = stored.map(({ serial }) => serial).sort();
  return serials.flatMap((serial, index) => breachIf(serial === serials[index - 1], `${serial} is stored twice`));
}

export function lostAttachments(evidence: Evidence): string[] {
  const missing = shownAndStored(evidence).flatMap(([{ serial, attachments }, run]) => {
    const storedIds = run?.attachments.map(([id]) => id) ?? [];
    return breachIf(storedIds.join() !== attachments.join(), `${serial} has [${storedIds}] for [${attachments}]`);
  });
  const damaged = evidence.stored.flatMap(({ serial, attachments }) =>
    attachments.flatMap(([, sha256]) => breachIf(sha256 !== attachmentDigest(serial), `${serial} has other bytes`)),
  );
  return [...missing, ...damaged];
}

export function unearnedPasses({ stored, trace }: Evidence): string[] {
  return stored.flatMap(({ serial, outcome }) => {
    const unfinished = PHASES.find((phase) => !trace.has(`${serial} ${phase} ended`));
    if (outcome !== "PASS") return [];
    if (isBadUnit(serial)) return [`${serial} is bad, and passed`];
    return breachIf(unfinished !== undefined, `${serial} passed, though ${unfinished} never ended`);
  });
}

export function alteredValues({ stored }: Evidence): string[] {
  return stored.flatMap(({ serial, outcome, values: { volts }, duration_ms }) => [
    ...breachIf(
      (outcome === "PASS" || typeof volts === "number") && volts !== voltsOf(serial),
      `${serial} has ${volts} V`,
    ),
    // Ten minutes is longer than any unit, and shorter than most steps of the clock.
    ...breachIf(duration_ms < 0 || duration_ms > 600_000, `${serial} lasted ${duration_ms} ms`),
  ]);
}

/** An agent that is killed cannot run it. Its plugs close themselves instead. */
export function skippedTeardowns(evidence: Evidence): string[] {
  return shownAndStored(evidence).flatMap(([{ serial, verdict }, run]) => {
    const lostItsAgent = verdict.findings.some(({ message }) => message.startsWith("The station stopped"));
    const wasPowered = evidence.trace.has(`${serial} ${PHASES[0]} began`);
    return breachIf(wasPowered && !lostItsAgent && run?.teardown_attempted === false, `${serial} had no teardown`);
  });
}

/** A delivery may come again after a crash, but only under the same id. */
export function missingWebhooks({ stored, webhookIdsOf }: Evidence): string[] {
  return stored.flatMap(({ id, serial }) => {
    const { size } = new Set(webhookIdsOf(id));
    return breachIf(size !== 1, `${serial} has ${size} webhooks`);
  });
}

export function mixedReleases({ stored }: Evidence): string[] {
  return stored.flatMap(({ serial, version, deployed_version, values }) => {
    const named = [version, deployed_version, ...RELEASE_MEASUREMENTS.flatMap((name) => values[name] ?? [])];
    return breachIf(new Set(named.map(String)).size > 1, `${serial} was tested by parts of releases ${named}`);
  });
}
