import type { ClientBase, Pool, PoolClient } from "pg";
import type { Prisma } from "./generated/client.ts";

export type Transaction = Prisma.TransactionClient;

/** Anything that runs SQL. Cast counts to `int` or `float8`: the two drivers read `bigint` differently. */
export type Connection = Transaction | ClientBase | Pool;

export async function select<Row>(connection: Connection, text: string, values: unknown[] = []): Promise<Row[]> {
  if ("$queryRawUnsafe" in connection) return connection.$queryRawUnsafe<Row[]>(text, ...values);
  return (await connection.query(text, values)).rows;
}

const statementNames = new Map<string, string>();

/** As `select`, but planned once a connection. For fixed text on a hot path. */
export async function selectPrepared<Row>(connection: Connection, text: string, values: unknown[]): Promise<Row[]> {
  if ("$queryRawUnsafe" in connection) return select(connection, text, values);
  const name = statementNames.get(text) ?? `jigline_${statementNames.size}`;
  statementNames.set(text, name);
  return (await connection.query({ name, text, values })).rows;
}

/** Holds a lock of this name until the transaction ends. */
export async function lock(transaction: Transaction | PoolClient, name: string): Promise<void> {
  await selectPrepared(transaction, "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended($1, 0))", [name]);
}

/** A transaction on a bare connection, for where Prisma's costs too much. */
export async function inTransaction<Result>(
  pool: Pool,
  work: (connection: PoolClient) => Promise<Result>,
  begin = "BEGIN",
): Promise<Result> {
  const connection = await pool.connect();
  let broken = false;
  try {
    await connection.query(begin);
    const result = await work(connection);
    await connection.query("COMMIT");
    return result;
  } catch (error) {
    await connection.query("ROLLBACK").catch(() => {
      broken = true;
    });
    throw error;
  } finally {
    connection.release(broken);
  }
}

/** For `inTransaction`: several reads that must see one moment. */
export const SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
