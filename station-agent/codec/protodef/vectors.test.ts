import { expect, test } from "vitest";
import { referenceJson } from "../../../e2e/support/protodef-package.ts";
import { ProtoDef, ProtoDefCompiler, type TypeDefinition } from "../index.ts";

interface Suite {
  type: TypeDefinition;
  vars?: [string, unknown][];
  values: { description?: string; buffer: string[]; value: unknown }[];
  subtypes?: Suite[];
}

const VECTORS = ["numeric", "utils", "structures", "conditional"]
  .flatMap((file) => referenceJson<Suite[]>(`ProtoDef/test/${file}.json`))
  .flatMap((suite) => suite.subtypes ?? [suite])
  .flatMap(({ type, vars = [], values }) => values.map((vector) => ({ type, vars, ...vector })));

/** The suite is JSON, which has no bytes, big integers or absent values. */
function decodedForm(type: TypeDefinition, value: unknown): unknown {
  const name = String(Array.isArray(type) ? type[0] : type);
  if (name === "buffer") return Buffer.from((value as string[]).map(Number));
  if (/^l?[iu]64$/.test(name)) {
    const [high = 0, low = 0] = value as number[];
    return BigInt(high) * 2n ** 32n + BigInt(low >>> 0);
  }
  if (/^(varint|zigzag)(64|128)$/.test(name)) return BigInt(value as number);
  return JSON.parse(JSON.stringify(value), (_, each) => (each === "undefined" || each === null ? undefined : each));
}

test("all 96 vectors are found", () => {
  expect(VECTORS).toHaveLength(96);
});

test.each(VECTORS)("vector %#, $description, holds interpreted and compiled", ({ type, vars, buffer, value }) => {
  const interpreted = new ProtoDef();
  const compiler = new ProtoDefCompiler();
  interpreted.addType("subject", type);
  compiler.addTypes({ subject: type });
  for (const [name, variable] of vars) {
    interpreted.setVariable(name, variable);
    compiler.addVariable(name, variable);
  }
  const [bytes, decoded] = [Buffer.from(buffer.map(Number)), decodedForm(type, value)];
  for (const proto of [interpreted, compiler.compileProtoDefSync()]) {
    expect(proto.createPacketBuffer("subject", decoded)).toEqual(bytes);
    expect(proto.sizeOf(decoded, "subject")).toBe(bytes.length);
    expect(proto.read(Buffer.concat([bytes, Buffer.of(0xaa)]), 0, "subject")).toEqual({
      value: decoded,
      size: bytes.length,
    });
  }
});
