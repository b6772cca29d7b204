import { type Connection, selectPrepared } from "./sql.ts";

/** Fixed text, whose parameters count from $1. */
export interface Statement {
  text: string;
  values: unknown[];
}

export async function execute(connection: Connection, { text, values }: Statement): Promise<void> {
  await selectPrepared(connection, text, values);
}

const composed = new Map<string, string>();

function compose(statements: Record<string, Statement>, query: string): string {
  let before = 0;
  const parts = Object.entries(statements).map(([name, { text, values }]) => {
    const renumbered = text.replace(/\$(\d+)/g, (_, place) => `$${Number(place) + before}`);
    before += values.length;
    return `${name} AS (${renumbered})`;
  });
  return `WITH ${parts.join(",\n")}\n${query}`;
}

/**
 * Runs several statements in one round trip, as the WITH parts of `query`. Each may read the earlier ones by name.
 * One that only selects is run only if `query` reads it. The names and `query` must decide the texts.
 */
export function selectTogether<Row>(
  connection: Connection,
  statements: Record<string, Statement>,
  query: string,
): Promise<Row[]> {
  const key = Object.keys(statements) + query;
  const text = composed.get(key) ?? compose(statements, query);
  composed.set(key, text);
  return selectPrepared(
    connection,
    text,
    Object.values(statements).flatMap(({ values }) => values),
  );
}
