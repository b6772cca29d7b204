import type { z } from "zod";
import type { ServerContext } from "../context.ts";
import type { Connection } from "../database/sql.ts";
import { execute, type Statement } from "../database/together.ts";

/** A job may run again after a crash, so running it twice must do no harm. List it in table.ts. */
export interface Job<Payload extends z.ZodType = z.ZodType> {
  /** Letters, digits, `_` and `-`. */
  name: string;
  payload: Payload;
  /** A crontab time, such as `0 3 * * *`. One server runs it, with an empty object. */
  schedule?: string;
  /** A thrown error has it tried again, with back-off. `attempt` counts from 1. */
  run(context: ServerContext, payload: z.output<Payload>, attempt: number): Promise<void>;
}

export function defineJob<Payload extends z.ZodType>(job: Job<Payload>): Job<Payload> {
  return job;
}

export interface EnqueueOptions {
  runAt?: Date;
  /** Replaces a waiting job that has the same key. */
  key?: string;
  /** Default 25, over about three days. */
  maxAttempts?: number;
}

const ADD_JOB = `
  SELECT 1 FROM graphile_worker.add_job($1, $2::text::json,
    run_at => $3::timestamptz, job_key => $4::text, max_attempts => $5::int)`;

export function jobStatement<Payload extends z.ZodType>(
  job: Pick<Job<Payload>, "name" | "payload">,
  payload: z.input<Payload>,
  { runAt, key, maxAttempts }: EnqueueOptions = {},
): Statement {
  return {
    text: ADD_JOB,
    values: [job.name, JSON.stringify(payload), runAt ?? null, key ?? null, maxAttempts ?? null],
  };
}

/** The job exists only if the transaction commits. */
export function enqueue<Payload extends z.ZodType>(
  transaction: Connection,
  job: Pick<Job<Payload>, "name" | "payload">,
  payload: z.input<Payload>,
  options?: EnqueueOptions,
): Promise<void> {
  return execute(transaction, jobStatement(job, payload, options));
}
