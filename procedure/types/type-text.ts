/** TypeScript's spelling of types. */
import { isMap, type Json } from "../../core/format/json.ts";

export type Members = [name: string, type: string][];

export function union(types: readonly string[]): string {
  return [...new Set(types)].join(" | ") || "never";
}

export function literals(words: readonly string[]): string {
  return union(words.map((word) => JSON.stringify(word)));
}

export function objectType(members: Members): string {
  const line = ([name, type]: Members[number]) =>
    `  ${/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name)}: ${type.replaceAll("\n", "\n  ")};`;
  return members.length === 0 ? "Record<never, never>" : `{\n${members.map(line).join("\n")}\n}`;
}

/** Members that share a name get the union of their types. */
export function merged(members: Members): Members {
  const types = new Map<string, Set<string>>();
  for (const [name, type] of members) types.set(name, (types.get(name) ?? new Set()).add(type));
  return [...types].map(([name, alternatives]) => [name, union([...alternatives])]);
}

/** The one type that all of these values have. */
export function typeOfValues(values: readonly Json[]): string {
  const maps = values.filter((value) => isMap(value)) as Record<string, Json>[];
  const lists = values.filter((value) => Array.isArray(value));
  const types: string[] = values.flatMap((value) =>
    value === null ? "null" : typeof value === "object" ? [] : typeof value,
  );
  if (maps.length > 0) {
    const memberType = (key: string) => {
      const present = maps.flatMap((map) => (Object.hasOwn(map, key) ? [map[key] as Json] : []));
      return present.length < maps.length ? `${typeOfValues(present)} | undefined` : typeOfValues(present);
    };
    types.push(objectType([...new Set(maps.flatMap(Object.keys))].map((key) => [key, memberType(key)])));
  }
  if (lists.length > 0) types.push(`Array<${lists.flat().length > 0 ? typeOfValues(lists.flat()) : "J.Unchecked"}>`);
  return union(types);
}
