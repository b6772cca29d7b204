import { JiglineError } from "../../core/errors/error.ts";
import { isUniqueViolation } from "../database/failures.ts";

/** `notFound("Unit", "SN-1")` says: Unit "SN-1" not found. */
export function notFound(kind: string, name: string): JiglineError {
  return new JiglineError("not_found", `${kind} "${name}" not found.`);
}

export function found<Row>(row: Row | null | undefined, kind: string, name: string): Row {
  if (row === null || row === undefined) throw notFound(kind, name);
  return row;
}

export function invalid(argument: string, message: string): JiglineError {
  return new JiglineError("invalid_argument", message, { argument });
}

/** For `.catch` on a write that a unique index may refuse. */
export function ifTaken(kind: string, name: string): (error: unknown) => never {
  return (error) => {
    throw isUniqueViolation(error) ? new JiglineError("already_exists", `${kind} "${name}" already exists.`) : error;
  };
}
