import { expect, test } from "vitest";
import { packagePath } from "../procedure/package-path.ts";
import { container } from "./support/codec.ts";
import { runJigline, startProgram } from "./support/command.ts";
import { scratchFolder } from "./support/scratch.ts";

const reading = container({
  unit: ["mapper", { type: "u8", mappings: { 32: "°C" } }],
  level: "f32",
  serial: "u64",
  raw: ["buffer", { countType: "u8" }],
});
const protocol = JSON.stringify({ types: { reading }, service: { types: { reading: "u8" } } }, null, 2);
const cwd = scratchFolder({
  "sensor.json": protocol,
  "bare.json": JSON.stringify({ reading }),
  "bom.json": `\ufeff${protocol}`,
  "utf16.json": Buffer.from(`\ufeff${protocol}`, "utf16le"),
  "comma.json": '{\n  "types": {\n    "reading": "u8",\n  }\n}',
});
const HEX = "207fc00000ffffffffffffffff02abcd";
const VALUE = { unit: "°C", level: "NaN", serial: "18446744073709551615", raw: "abcd" };

const jigline = (command: string, file: string, ...rest: string[]) =>
  runJigline([command, "--protocol", file, "--type", "reading", ...rest], { cwd });

test.each(["sensor.json", "bare.json", "bom.json", "utf16.json"])(
  "decode --json gives the value with %s",
  async (file) => {
    const { stdout } = await jigline("decode", file, "--hex", HEX, "--json");
    expect(JSON.parse(stdout)).toEqual(VALUE);
  },
);

test("encode takes back what decode gives", async () => {
  expect(await jigline("encode", "sensor.json", "--value", JSON.stringify(VALUE))).toMatchObject({
    code: 0,
    stdout: `${HEX}\n`,
  });
});

test("decode prints a dump, finds a type in a namespace, and tells of bytes left over", async () => {
  const dump = await jigline("decode", "sensor.json", "--hex", HEX.replace(/../g, "0x$&, "));
  expect(dump.stdout).toMatch(/^ +0 +20 +unit +"°C"/m);
  const inner = await runJigline(
    ["decode", "--protocol=sensor.json", "--type=service.reading", "--hex=00ff", "--json"],
    { cwd },
  );
  expect(inner).toMatchObject({ stdout: "0\n", stderr: expect.stringMatching(/Left over: ff/) });
});

test.each([
  [["decode", "sensor.json", "--hex", "207f"], /incomplete_bytes.*level at offset 1[\s\S]*unit +"°C"/],
  [["decode", "sensor.json", "--hex", "21"], /invalid_bytes.*unit/],
  [["decode", "sensor.json", "--hex", "207"], /--hex is not/],
  [["decode", "comma.json", "--hex", "20"], /comma\.json:4/],
  [["decode", "absent.json", "--hex", "20"], /absent\.json/],
  [["encode", "sensor.json", "--value", '{"unit":"°C"}'], /level: the value is missing/],
])("%j is refused with its cause", async ([command = "", file = "", ...rest], message) => {
  expect(await jigline(command, file, ...rest)).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("the engine also works where code generation is disabled", async () => {
  const program = `
    import { record, u8, u16be } from "jigline/codec";
    const frame = record({ id: u8, level: u16be });
    console.log(JSON.stringify(frame.parse(frame.encode({ id: 1, level: 2 }))));`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "--eval", program];
  const result = await startProgram(process.execPath, flags, { cwd: packagePath(".") }).finished;
  expect(result).toMatchObject({ stdout: '{"id":1,"level":2}\n', stderr: "" });
});
