/**
 * The link between an agent and the server: one socket.io connection, which the agent opens. Runs travel by REST, so
 * they are delivered even where this socket cannot be opened. Every request is acknowledged with a `Reply`.
 */
import { z } from "zod";
import { RUN_OUTCOMES } from "../run/outcomes.ts";
import { screenCommand } from "./commands.ts";
import { shiftCounts } from "./view.ts";

export const LINK_NAMESPACE = "/station";
/** Rises only with a change that the other side could not ignore. Unknown fields are dropped. */
export const LINK_VERSION = 1;
/** The agent stops feeding a remote screen whose `open_screen` was not repeated within this time. */
export const SCREEN_LEASE_MS = 15_000;
export const MOST_REPORTED_PARKED_RUNS = 50;

const text = z.string().max(2000);

/** socket.io's `auth`. A refusal is a `connect_error` whose `data` is an `ErrorFields`. */
export const linkHandshake = z.object({ token: text, link_version: z.int(), agent_version: z.string().max(60) });
export type LinkHandshake = z.output<typeof linkHandshake>;

export const desiredDeployment = z.object({
  id: z.uuid(),
  environment: z.enum(["production", "preview", "development"]),
  artifact_sha256: z.string(),
  /** Ed25519, in base64. */
  signature: z.string(),
});
export type DesiredDeployment = z.output<typeof desiredDeployment>;

export const assignedProcedure = z.object({ id: z.uuid(), name: z.string(), deployment: desiredDeployment.nullable() });
export type AssignedProcedure = z.output<typeof assignedProcedure>;

/** The digests are made by `codeDigest`. A PIN's salt has the operator's id added, since two people may share a PIN. */
export const knownOperator = z.object({
  id: z.string(),
  name: z.string(),
  /** Stamped on the run in place of the name, so that the server finds the account. */
  email: z.string().optional(),
  badge_digest: z.string().optional(),
  pin_digest: z.string().optional(),
});
export type KnownOperator = z.output<typeof knownOperator>;

/** All that the server wants of a station. It is sent whole at each connection and change, and kept for outages. */
export const assignment = z.object({
  name: z.string(),
  procedures: z.array(assignedProcedure),
  operators: z.array(knownOperator),
  /** The salt of the operators' digests. */
  operator_salt: z.string(),
});
export type Assignment = z.output<typeof assignment>;

export const releaseReport = z.object({
  procedure_id: z.uuid(),
  active_deployment_id: z.uuid().nullable(),
  /** A pinned deployment that is not active yet. `staged` waits for the unit under test to finish. */
  pending: z
    .object({ deployment_id: z.uuid(), state: z.enum(["preparing", "staged", "failed"]), error: text.optional() })
    .optional(),
});
export type ReleaseReport = z.output<typeof releaseReport>;

const outcome = z.enum(RUN_OUTCOMES);

/** A journal that cannot be read is parked under its own id, with no serial number or outcome. */
export const parkedRun = z.object({
  id: text,
  serial_number: text,
  outcome: outcome.nullable(),
  parked_at: z.iso.datetime(),
  reason: text,
});
export type ParkedRun = z.output<typeof parkedRun>;

const unitReport = z.object({
  slot: text,
  serial_number: text,
  procedure: text,
  started_at: z.iso.datetime(),
  /** Null while it is under test. */
  outcome: outcome.nullable(),
});
export type UnitReport = z.output<typeof unitReport>;

/** The agent's whole state, sent at each connection and change. */
export const stationReport = z.object({
  /** The agent's clock, in milliseconds since 1970. */
  sent_at: z.number(),
  queued_runs: z.int().min(0).max(2_000_000_000),
  parked_count: z.int().min(0),
  /** The most recent of them. */
  parked_runs: z.array(parkedRun).max(MOST_REPORTED_PARKED_RUNS),
  units: z.array(unitReport).max(1000),
  releases: z.array(releaseReport).max(1000),
  operator: text.nullable(),
  shift: shiftCounts,
  problem: text.nullable(),
});
export type StationReport = z.output<typeof stationReport>;

/** What an agent may send, by event name. */
export const FROM_AGENT = {
  report: stationReport,
  /** A `ScreenUpdate` for one remote screen. The reply comes when that screen has it. */
  screen_update: z.object({ screen: text, update: z.record(z.string(), z.unknown()) }),
};

/** What the server may send, by event name. */
export const TO_AGENT = {
  assignment,
  /** Starts feeding a remote screen, or renews its lease. */
  open_screen: z.object({ screen: text, can_control: z.boolean(), asset_base: text }),
  close_screen: z.object({ screen: text }),
  command: z.object({ command: screenCommand, by: text }),
  /** The reply is `{run_id}`. */
  start_unit: z.object({
    procedure_id: z.uuid(),
    slot: text.optional(),
    values: z.record(z.string(), z.string()),
  }),
  /** The reply is an `Asset`. */
  read_asset: z.object({ path: text }),
  /** Queues the parked runs named, or all. The reply is their count. */
  retry_parked: z.object({ run_ids: z.array(text).optional() }),
};

export type FromAgent<Event extends keyof typeof FROM_AGENT> = z.output<(typeof FROM_AGENT)[Event]>;
export type ToAgent<Event extends keyof typeof TO_AGENT> = z.output<(typeof TO_AGENT)[Event]>;
