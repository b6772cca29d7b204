import fc from "fast-check";
import { expect, test } from "vitest";
import { Bench, refTo } from "../../e2e/support/workers.ts";
import { pack, unpack } from "./packing.ts";

// JSON writes -0 as 0, which no limit tells apart.
const number = fc.double().map((value) => value + 0 || (Number.isNaN(value) ? value : 0));
const key = fc.oneof(fc.constantFrom("$", "v", "__proto__", "toJSON"), fc.string());
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constant(null),
    fc.boolean(),
    number,
    fc.string({ unit: "binary" }),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 200n }),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.array(number, { minLength: 64 }),
    fc.array(tie("value")),
    fc.array(fc.tuple(key, tie("value"))).map((entries) => Object.fromEntries(entries)),
  ),
}));
const samples = fc.sample(value, { numRuns: 300, seed: 7 });

test("every value survives JSON", () => {
  expect(unpack(JSON.parse(JSON.stringify(pack(samples))))).toEqual(samples);
});

test("Python unpacks and packs every value to the same", async () => {
  const bench = await Bench.forTest({ "echo.py": "class Echo:\n    def echo(self, value): return value" });
  const { host } = await bench.open("echo", refTo("echo.py", "Echo"));
  const reply = await host.request({ op: "call", member: "echo", args: pack([samples]) });
  expect(reply.kind === "value" && unpack(reply.value)).toEqual(samples);
});

test("a value that contains itself is refused", () => {
  const loop: unknown[] = [];
  loop.push(loop);
  expect(() => pack(loop)).toThrow("contains itself");
});
