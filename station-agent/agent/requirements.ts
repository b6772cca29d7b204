import type { Client } from "../../core/api/client.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import { bearsOnRequirements, type PriorResult, priorResult } from "../../core/live/prior-results.ts";
import type { StationRecord } from "../../core/run/record.ts";
import { DAY_MS } from "../../core/time-units.ts";
import type { ResultCache } from "./result-cache.ts";

const LOOKUP_TIMEOUT_MS = 3000;
/** After a lookup that timed out, the next scans go by the cache at once. */
const STALLED_FOR_MS = 10_000;
const FIRST_PREFETCH_MS = 7 * DAY_MS;

export interface RequirementOptions {
  cache: ResultCache;
  client?: Client;
  /** Whether runs made here may still be unknown to the server. */
  hasUndelivered(): boolean;
}

/** The `requires` check: by the server's records while it answers, and by the cache while it does not. */
export class Requirements {
  private stalledUntil = 0;
  private prefetched = { procedures: "", until: "" };

  constructor(private readonly options: RequirementOptions) {}

  /** Throws `requirement_not_met` or `requirement_unknown`. */
  async check(serial: string, procedure: Pick<Procedure, "requires" | "requires_offline">): Promise<void> {
    if (procedure.requires.length === 0) return;
    const online = await this.lookUp(serial, procedure.requires);
    for (const name of procedure.requires) {
      const known = this.options.cache.get({ serial_number: serial, procedure: name });
      if (known?.passed) continue;
      if (known || online) throw notMet(serial, name, known !== undefined);
      if (procedure.requires_offline === "block") throw notKnown(serial, name);
    }
  }

  /** `name` is the server's name for the procedure, where that differs from the file's. */
  note(record: StationRecord, name = record.procedure_name): void {
    if (!bearsOnRequirements(record)) return;
    const { serial_number, started_at } = record;
    const result = { serial_number, procedure: name, passed: record.outcome === "PASS", started_at, made_here: true };
    // Not `learn`: this run is the latest whatever the clock says.
    this.options.cache.replace(result, result);
  }

  /** Caches what other stations have found lately, so that the units already on the line survive an outage. */
  async prefetch(procedures: readonly string[]): Promise<void> {
    const { client, cache } = this.options;
    if (!client || procedures.length === 0) return;
    if (this.prefetched.procedures !== procedures.join("\n")) {
      const until = new Date(Date.now() - FIRST_PREFETCH_MS).toISOString();
      this.prefetched = { procedures: procedures.join("\n"), until };
    }
    const progress = this.prefetched;
    for (let more = true; more; ) {
      const page = await client.requirements.recent({ procedures: [...procedures], created_after: progress.until });
      cache.learn(priorResult.array().parse(page.data));
      more = page.has_more && page.until !== progress.until;
      progress.until = page.until;
    }
  }

  /** Brings the cache up to date for one unit. False if the server did not answer. */
  private async lookUp(serial: string, procedures: string[]): Promise<boolean> {
    const { client, cache, hasUndelivered } = this.options;
    if (!client || performance.now() < this.stalledUntil) return false;
    const undelivered = hasUndelivered();
    const signal = AbortSignal.timeout(LOOKUP_TIMEOUT_MS);
    let results: PriorResult[];
    try {
      const answer = await client.requirements.check({ serial_number: serial, procedures }, { signal });
      results = priorResult.array().parse(answer.data);
    } catch {
      if (signal.aborted) this.stalledUntil = performance.now() + STALLED_FOR_MS;
      return false;
    }
    for (const procedure of procedures) {
      const key = { serial_number: serial, procedure };
      const result = results.find((each) => each.procedure.toLowerCase() === procedure.toLowerCase());
      if (undelivered && cache.get(key)?.made_here) cache.learn(result ? [result] : []);
      else cache.replace(key, result);
    }
    return true;
  }
}

function notMet(serial: string, name: string, tested: boolean): JiglineError {
  const message = tested
    ? `${serial} did not pass its latest run of ${name}.`
    : `${serial} has not been through ${name}.`;
  return new JiglineError("requirement_not_met", message, {
    argument: "serial_number",
    constraint: name,
    suggestion: `Send the unit to ${name} first.`,
  });
}

function notKnown(serial: string, name: string): JiglineError {
  const message = `The server is away, and this station does not know whether ${serial} passed ${name}.`;
  return new JiglineError("requirement_unknown", message, {
    argument: "serial_number",
    constraint: name,
    suggestion: "Set the unit aside until the server is back.",
  });
}
