import { type AnyCodec, Codec, type Infer, type InferInput } from "../codec.ts";
import { definitionError } from "../wire/fault.ts";
import { wholeBytes } from "../wire/node.ts";
import { type Member, recordNode } from "../wire/record.ts";

export type Shape = Record<string, AnyCodec>;

type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] } & {};

/** Padding and `nothing` have no value, and so no key. */
export type ValueOf<S extends Shape> = Flat<{
  -readonly [Name in keyof S as [Infer<S[Name]>] extends [undefined] ? never : Name]: Infer<S[Name]>;
}>;

export type InputOf<S extends Shape> = Flat<
  { -readonly [Name in keyof S as undefined extends InferInput<S[Name]> ? never : Name]: InferInput<S[Name]> } & {
    -readonly [Name in keyof S as undefined extends InferInput<S[Name]> ? Name : never]?: InferInput<S[Name]>;
  }
>;

/** The fields in the order written. JavaScript moves keys that are numbers to the front, so those are refused. */
export function orderedEntries<Field>(fields: Record<string, Field>): [string, Field][] {
  const numeric = Object.keys(fields).find((name) => /^\d+$/.test(name));
  if (numeric === undefined) return Object.entries(fields);
  throw definitionError(`A field named "${numeric}" would lose its place.`, "Begin its name with a letter.");
}

export function membersOf(shape: Shape): Member[] {
  return orderedEntries(shape).map(([name, codec]) => {
    if (!codec?.node) throw definitionError(`The field "${name}" is not a codec.`);
    return { name, node: codec.node };
  });
}

/** Named fields, in the order written. */
export function record<S extends Shape>(shape: S): Codec<ValueOf<S>, InputOf<S>> {
  const members = membersOf(shape);
  for (const { node } of members) wholeBytes(node);
  return new Codec(recordNode("record", members));
}
