import { CodecError, ProtoDef, type TypeDefinition } from "../../station-agent/codec/index.ts";

export const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(" ", ""), "hex");

/** A ProtoDef container of these fields. A name that begins with `anon` makes an anonymous one. */
export function container(fields: Record<string, unknown>): TypeDefinition {
  const members = Object.entries(fields).map(([name, type]) =>
    name.startsWith("anon") ? { anon: true, type } : { name, type },
  );
  return ["container", members];
}

export const protoCodec = (type: TypeDefinition) => new ProtoDef().codec(type);

/** The `CodecError` that `work` must throw. */
export function refusal(work: () => unknown): CodecError {
  try {
    work();
  } catch (error) {
    if (error instanceof CodecError) return error;
    throw error;
  }
  throw new Error("It was not refused.");
}
