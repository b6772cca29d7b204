// The pieces that many answers share, as Prisma selections and as SQL.

export const NAMED = { select: { id: true, name: true } } as const;
export const NUMBERED = { select: { id: true, number: true } } as const;
export const PERSON = { select: { id: true, name: true, email: true } } as const;
export const CREATION = { created_at: true, created_by_user: PERSON, created_by_station: NAMED } as const;
export const REVISION_OF_PART = {
  select: { id: true, number: true, part: { select: { id: true, number: true, name: true } } },
} as const;

interface Numbered {
  id: string;
  number: string;
}

/** The API puts the revision inside the part. */
export function partOf({ part, ...revision }: Numbered & { part: Numbered & { name: string } }) {
  return { ...part, revision };
}

type Wired<Value> = Value extends Date
  ? string
  : Value extends object
    ? { [Key in keyof Value]: Wired<Value[Key]> }
    : Value;

/** Rows as JSON has them, with times as text, so that a page and an HTTP caller get the same. */
export function wired<Value>(value: Value): Wired<Value> {
  return JSON.parse(JSON.stringify(value));
}

/** SQL for the row of `table` that `idColumn` names, as an object of its id and `columns`, or null. */
export function objectSql(table: string, idColumn: string, ...columns: string[]): string {
  const pairs = ["id", ...columns].map((column) => `'${column}', named.${column}`);
  return `(SELECT json_build_object(${pairs.join(", ")}) FROM ${table} named WHERE named.id = ${idColumn})`;
}

export function creatorSql(alias: string): string {
  return `${objectSql("users", `${alias}.created_by_user_id`, "name", "email")} AS created_by_user,
          ${objectSql("stations", `${alias}.created_by_station_id`, "name")} AS created_by_station`;
}
