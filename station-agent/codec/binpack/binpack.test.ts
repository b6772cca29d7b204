import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isJiglineError } from "../../../core/errors/error.ts";
import { hex } from "../../../e2e/support/codec.ts";
import { SYSTEM_PYTHON } from "../../../e2e/support/peer-list.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { type BinpackField, type BinpackLimits, binpack } from "../index.ts";

const myfile = binpack.define({
  header: "myfile",
  version: "0.1",
  fields: { foo: binpack.bytes(), bar: binpack.compressed(binpack.bytes({ default: "bar has a default value!" })) },
});
const WITH_FOO = hex("ff6d7966696c65ff302e31ff0c6461746120666f7220666f6f");
const CLOSED = Buffer.concat([WITH_FOO, hex("20789c4b4a2c52c8482c56485448494d4b2ccd2951284bcc294d55040068f10876")]);

const single = <Field extends BinpackField>(data: Field, limits?: Partial<BinpackLimits>) =>
  binpack.define({ header: "JSON", version: "0.1", fields: { data }, limits });
const holding = (stored: Uint8Array) => single(binpack.bytes()).pack({ data: stored });
const python = (expression: string) =>
  execFileSync(SYSTEM_PYTHON, ["-c", `import bz2, json, sys, zlib; sys.stdout.buffer.write(${expression})`]);
const lacksPython = !fs.existsSync(SYSTEM_PYTHON);

test("a field is written as soon as it can be, and closing adds the defaults, byte for byte", async () => {
  const stream = new PassThrough();
  const writer = await myfile.create(stream);
  await writer.set("foo", "data for foo");
  expect(stream.read()).toEqual(WITH_FOO);
  await writer.close();
  expect(stream.read()).toEqual(CLOSED.subarray(WITH_FOO.length));
  expect(myfile.pack({ foo: "data for foo" })).toEqual(CLOSED);
  expect(String(myfile.unpack(CLOSED).bar)).toBe("bar has a default value!");
  expect(await binpack.readHeader(CLOSED)).toEqual({ header: "myfile", version: "0.1" });
  expect([...binpack.rawFields(CLOSED)].map(({ length }) => length)).toEqual([12, 32]);
});

test.each([
  [0, "00"],
  [127, "7f"],
  [128, "8001"],
  [300, "ac02"],
  [16_384, "808001"],
])("a length of %i is %s", (length, prefix) => {
  expect(holding(Buffer.alloc(length))).toEqual(
    Buffer.concat([hex(`ff4a534f4eff302e31ff${prefix}`), Buffer.alloc(length)]),
  );
});

test.skipIf(lacksPython)("JSON is written and read as Python does it", () => {
  const data = {
    spam: ["é😀\x7f\n", null, true],
    small: [1e-7, 0.0001, 1.5e300],
    odd: [Number.NaN, -1 / 0, 2n ** 64n, "NaN"],
  };
  const dumped = python(
    'json.dumps({"spam": ["\\xe9\\U0001f600\\x7f\\n", None, True], "small": [1e-7, 0.0001, 1.5e300], "odd": [float("nan"), float("-inf"), 2**64, "NaN"]}).encode()',
  );
  expect(String(single(binpack.json()).pack({ data }))).toBe(String(holding(dumped)));
  expect(single(binpack.json()).unpack(holding(dumped))).toEqual({ data });
});

test.skipIf(lacksPython).each(["zlib", "bz2"])("Python's %s is read, capped, and refused when cut", async (method) => {
  const stored = python(`${method}.compress(b"volts " * 50000)`);
  const field = binpack.compressed(binpack.string());
  expect(single(field).unpack(holding(stored)).data).toBe("volts ".repeat(50_000));
  const streamed = async (bytes: Buffer, limits = {}) =>
    (await single(field, limits).open(holding(bytes))).stream("data").toArray();
  expect(Buffer.concat(await streamed(stored))).toHaveLength(300_000);
  expect(() => single(field, { maxFieldBytes: 1000 }).unpack(holding(stored))).toThrow(/beyond the limit of 1000/);
  await expect(streamed(stored, { maxStreamedBytes: 1000 })).rejects.toMatchObject({ code: "too_large" });
  for (const cut of [stored.subarray(0, 4), stored.subarray(0, 30), stored.subarray(0, -1)]) {
    expect(() => single(field).unpack(holding(cut))).toThrow(/cannot be read/);
    await expect(streamed(cut)).rejects.toMatchObject({ code: "invalid_container" });
  }
});

test("a field too large to hold is streamed in and out, and stepped over to reach the next", async () => {
  const fields = { plain: binpack.bytes(), packed: binpack.compressed(binpack.bytes()), last: binpack.pickle() };
  const archive = binpack.define({ header: "archive", version: "1", fields, limits: { maxFieldBytes: 1000 } });
  const folder = scratchFolder();
  const chunks = Array.from({ length: 64 }, (_, n) => Buffer.alloc(100_000, n));
  const digest = (parts: Buffer[]) => createHash("sha256").update(Buffer.concat(parts)).digest("hex");
  const writer = await archive.create(path.join(folder, "a.bin"));
  await Promise.all([
    writer.set("last", hex("80024e2e")),
    writer.setStream("packed", chunks),
    writer.setStream("plain", chunks),
  ]);
  await writer.close();
  expect(fs.readdirSync(folder)).toEqual(["a.bin"]);

  const reader = await archive.open(path.join(folder, "a.bin"));
  await reader.verify();
  expect(await reader.get("last")).toEqual(hex("80024e2e"));
  await expect(reader.get("plain")).rejects.toMatchObject({ code: "too_large" });
  for (const name of ["plain", "packed"] as const)
    expect(digest(await reader.stream(name).toArray())).toBe(digest(chunks));
  await reader.close();
  await expect(reader.get("last")).rejects.toThrow(/closed/);
});

test("a container that cannot be finished leaves the earlier file as it was", async () => {
  const folder = scratchFolder({ "a.bin": "earlier" });
  const begin = () => myfile.create(path.join(folder, "a.bin"));
  const incomplete = await begin();
  await incomplete.set("bar", "x");
  await expect(incomplete.set("bar", "y")).rejects.toThrow(/set already/);
  await expect(incomplete.set("baz" as "bar", "y")).rejects.toThrow(/no field "baz"/);
  await expect(incomplete.close()).rejects.toMatchObject({ code: "invalid_value", field: "foo" });

  function* failing() {
    yield hex("01");
    throw new Error("unplugged");
  }
  const interrupted = await begin();
  await expect(interrupted.setStream("foo", failing())).rejects.toThrow("unplugged");
  await expect(interrupted.close()).rejects.toThrow("unplugged");
  await (await begin()).abort();
  expect(fs.readdirSync(folder)).toEqual(["a.bin"]);
  expect(fs.readFileSync(path.join(folder, "a.bin"), "utf8")).toBe("earlier");
});

test("a cut, padded, foreign or newer file is refused, though whole fields before a cut can be read", async () => {
  const codeOf = (bytes: Buffer) =>
    Promise.resolve(bytes)
      .then((each) => myfile.unpack(each))
      .catch((error) => error.code);
  for (let cut = 0; cut < CLOSED.length; cut++) expect(await codeOf(CLOSED.subarray(0, cut))).toBe("invalid_container");
  expect(await codeOf(Buffer.concat([CLOSED, hex("00")]))).toBe("invalid_container");
  expect(await codeOf(holding(hex("00")))).toBe("invalid_container");
  expect(await codeOf(Buffer.from("\xffmyfile\xff0.10\xff", "latin1"))).toBe("newer_format");
  const reader = await myfile.open(CLOSED.subarray(0, -1));
  expect(String(await reader.get("foo"))).toBe("data for foo");
  await expect(reader.verify()).rejects.toThrow(/cut short/);
});

test("random bytes in a compressed field give only Jigline's own errors", () => {
  const starts = fc.constantFrom("", "789c", "425a6839314159265359");
  const property = fc.property(starts, fc.uint8Array({ maxLength: 200, size: "max" }), (start, noise) => {
    const read = () => single(binpack.compressed(binpack.json())).unpack(holding(Buffer.concat([hex(start), noise])));
    expect(read).toThrow(expect.toSatisfy((error) => isJiglineError(error, "invalid_container")));
  });
  fc.assert(property, { seed: 1 });
});
