/** Where a station's procedures come from: a local folder, or the server's deployments. */
import type { ErrorFields } from "../../core/errors/error.ts";
import type { AssignedProcedure, ReleaseReport } from "../../core/live/link.ts";
import type { EngineOptions } from "../engine/contract.ts";
import type { ServerConnection } from "../link/connection.ts";

/** One procedure that is ready to run. It never changes: a new version is a new offer with the same `id`. */
export interface Offer
  extends Pick<EngineOptions, "procedure" | "folder" | "bundle" | "python" | "procedureId" | "deploymentId"> {
  /** What the operator's choice is remembered by. For a deployment, the procedure's id. */
  id: string;
  /** Differs between versions. When the selected offer's changes, the station swaps before the next unit. */
  revision: string;
  preview: boolean;
}

export interface ProcedureSource {
  /** The newest version of each procedure that is ready. */
  offers(): readonly Offer[];
  /** Shown on the operator screen and in the dashboard. */
  problem(): ErrorFields | undefined;
  /** The engine could not be opened on this offer. The station stays on the version that it had, if any. */
  refuse?(offer: Offer, error: ErrorFields): void;
  /** The server's wishes: the stored ones at start, then at each connection and change. */
  assign?(procedures: readonly AssignedProcedure[]): void;
  /** `inUse` is the offer that the engine is on. It is older than the source's while a unit is still finishing. */
  reports?(inUse: Offer | undefined): ReleaseReport[];
  close(): void | Promise<void>;
}

export interface SourceHost {
  /** The `station` folder of the data folder. */
  folder: string;
  /** Absent where the station is not enrolled. */
  server?: ServerConnection & { /** PEM, pinned at enrolment. */ signingKey: string };
  /** The offer that the engine is on, whose files must be kept. */
  inUse(): Offer | undefined;
  /** Call it when `offers`, `problem` or `reports` would answer differently. */
  changed(): void;
  say(line: string): void;
}

export type OpenSource = (host: SourceHost) => Promise<ProcedureSource>;
