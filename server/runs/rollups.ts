import type { PoolClient } from "pg";
import type { Transaction } from "../database/sql.ts";
import type { RunRows } from "./ingest/rows.ts";

export interface AddedRun extends RunRows {
  seq: number;
  procedureId: string;
  unitId: string;
  startedAt: Date;
  /** Beside `measurements`, place for place. */
  definitionIds: number[];
}

/**
 * A figure kept beside the results. It stays exact because it changes in the transaction that stores or deletes them.
 * The runs' units are locked by then, so a unit's history holds still. To stay free of deadlock, lock rows in one
 * fixed order, and no other unit.
 */
export interface Rollup {
  /** The run's rows are in the tables. */
  added(connection: PoolClient, run: AddedRun): Promise<void>;
  /** The runs' rows are still in the tables. */
  removing(transaction: Transaction, runSeqs: number[]): Promise<void>;
}

export const ROLLUPS: Rollup[] = [];
