// The `protodef` package, which the codec is compared with. It is required untyped, as its own types do not compile.
import { createRequire } from "node:module";

export interface PacketApi {
  createPacketBuffer(type: string, value: unknown): Buffer;
  parsePacketBuffer(type: string, bytes: Buffer): { data: unknown; metadata: { size: number } };
}

const load = createRequire(import.meta.url);

export function referenceInterpreted(types: Record<string, unknown>): PacketApi {
  const proto = new (load("protodef").ProtoDef)(false);
  proto.addTypes(structuredClone(types));
  return proto;
}

export function referenceCompiled(types: Record<string, unknown>): PacketApi {
  const compiler = new (load("protodef").Compiler.ProtoDefCompiler)();
  compiler.addTypesToCompile(structuredClone(types));
  return compiler.compileProtoDefSync();
}

/** A JSON file of the package, such as its test vectors. */
export function referenceJson<Content>(file: string): Content {
  return load(`protodef/${file}`);
}
