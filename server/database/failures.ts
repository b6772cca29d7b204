import { JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";

/** The SQLSTATE of an error from pg or from Prisma. */
export function sqlStateOf(error: unknown): string | undefined {
  const { meta, cause } = Object(error);
  return meta?.driverAdapterError?.cause?.originalCode ?? cause?.originalCode ?? systemCodeOf(error);
}

export function isUniqueViolation(error: unknown): boolean {
  return sqlStateOf(error) === "23505";
}

/** A deadlock, or a row that another transaction removed first. Trying again settles it. */
export function isRace(error: unknown): boolean {
  return ["40P01", "40001", "23503", "23001", "P2025"].includes(sqlStateOf(error) ?? "");
}

const UNREACHABLE_STATE = /^(08|53300|57P0|P1001|P1002|P1017|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT)/;
// pg gives these no code.
const UNREACHABLE_TEXT = /Connection terminated|timeout exceeded when trying to connect|is not queryable/;

/** What a caller is told of a database failure that is no fault in Jigline. */
export function explainDatabaseFailure(error: unknown): JiglineError | undefined {
  if (UNREACHABLE_STATE.test(sqlStateOf(error) ?? "") || UNREACHABLE_TEXT.test(messageOf(error))) {
    return new JiglineError("database_unreachable", "The server cannot reach its database.", {
      suggestion: "Try again in a moment.",
    });
  }
  if (!isRace(error) && !isUniqueViolation(error)) return undefined;
  return new JiglineError("conflict", "Another request changed the same records at the same moment.", {
    suggestion: "Try again.",
  });
}
