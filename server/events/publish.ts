import { randomUUID } from "node:crypto";
import { type EventType, type ServerEvent, serverEvent } from "../../core/api/events.ts";
import type { Connection } from "../database/sql.ts";
import { execute, type Statement } from "../database/together.ts";
import { jobStatement } from "../jobs/job.ts";

export const EVENT_JOB = { name: "event", payload: serverEvent };

export function eventStatement(type: EventType, data: ServerEvent["data"]): Statement {
  return jobStatement(EVENT_JOB, { id: randomUUID(), type, timestamp: new Date().toISOString(), data });
}

/** Call it in the transaction that causes the event. Once that commits, the listeners in dispatch.ts hear of it. */
export function publish(transaction: Connection, type: EventType, data: ServerEvent["data"]): Promise<void> {
  return execute(transaction, eventStatement(type, data));
}
