import { randomUUID } from "node:crypto";
import { type ErrorFields, isJiglineError } from "../../core/errors/error.ts";
import type { ServerContext } from "../context.ts";
import { explainDatabaseFailure } from "../database/failures.ts";

/** What a caller is told. A fault's own message stays in the log, since it may quote data or secrets. */
export function explainFailure({ log }: ServerContext, error: unknown): ErrorFields {
  if (isJiglineError(error)) return error.toJSON();
  const reference = randomUUID();
  const known = explainDatabaseFailure(error);
  log[known ? "warn" : "error"]({ err: error, reference }, "request failed");
  return (
    known?.toJSON() ?? { code: "internal", message: `The server failed. Its log has the cause under ${reference}.` }
  );
}
