import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { scratchFolder, writeFiles } from "../e2e/support/scratch.ts";
import { Bench, refTo } from "../e2e/support/workers.ts";
import { bundleProcedure } from "./bundle.ts";
import { cachedBundle } from "./bundle-cache.ts";

const FILES = {
  "phases/read it.ts": `import { SerialPort } from "serialport";
import * as codec from "jigline/codec";
import { gain } from "../shared/gain.ts";
export default () => ({ gain, folder: import.meta.dirname, provided: [typeof SerialPort, "loadCodec" in codec] });
export function throws() { throw new Error("here"); }`,
  "phases/broken.ts": 'throw new Error("only when loaded"); export default () => {};',
  "shared/gain.ts": "export const gain: number = await Promise.resolve(2);",
};
const ENTRIES = ["phases/read it.ts", "phases/broken.ts"];

test("a bundle is the same wherever it is built, and runs in a folder without the sources", async () => {
  const [here, there] = [scratchFolder(FILES), scratchFolder(FILES)];
  const bundle = await bundleProcedure(here, ENTRIES);
  expect(await bundleProcedure(there, ENTRIES.toReversed())).toEqual(bundle);
  expect(JSON.stringify(bundle)).not.toContain(path.basename(here));

  const bench = await Bench.forTest({}, { bundle });
  const result = { gain: 2, folder: path.join(bench.folder, "phases"), provided: ["function", true] };
  expect((await bench.run(refTo("phases/read it.ts"))).end).toEqual({ kind: "continue", result });
  const trace = expect.stringContaining(`${bench.folder}/phases/read it.ts:5:`);
  expect((await bench.run(refTo("phases/read it.ts", "throws"))).end).toMatchObject({ fault: { trace } });
  expect((await bench.run(refTo("phases/broken.ts"))).end).toMatchObject({ fault: { message: "only when loaded" } });
});

test("a bundle from a later release is refused", async () => {
  const bundle = { format_version: 99, entries: [], code: "", map: "" };
  await expect(Bench.start({ "a.ts": "" }, { bundle })).rejects.toMatchObject({ code: "newer_format" });
});

test("code that does not compile is refused at its position", async () => {
  const folder = scratchFolder({ "a.ts": "\nconst = import.meta.url;" });
  const position = { file: "a.ts", line: 2, column: 7 };
  await expect(bundleProcedure(folder, ["a.ts"])).rejects.toMatchObject({ code: "compile_failed", position });
});

test.each(['import "../outside.json";', 'import "./link.json";'])(
  "with a root, %s reads nothing outside it",
  async (source) => {
    const folder = scratchFolder({ "outside.json": '"private"', "repository/a.ts": source });
    const root = path.join(folder, "repository");
    fs.symlinkSync("../outside.json", path.join(root, "link.json"));
    await expect(bundleProcedure(root, ["a.ts"], { root })).rejects.toThrow("outside the repository");
    await expect(bundleProcedure(root, ["a.ts"])).resolves.toMatchObject({ entries: ["a.ts"] });
  },
);

test("the cache is used until any source changes, and a damaged one is ignored", async () => {
  const cache = scratchFolder();
  vi.stubEnv("JIGLINE_CACHE", cache);
  const folder = scratchFolder(FILES);
  await cachedBundle(folder, ENTRIES);
  const entry = path.join(cache, "bundles", fs.readdirSync(path.join(cache, "bundles"))[0] ?? "");
  const { ino } = fs.statSync(entry);
  await cachedBundle(folder, ENTRIES);
  expect(fs.statSync(entry).ino).toBe(ino);

  writeFiles(folder, { "shared/gain.ts": "export const gain = 31337;" });
  expect((await cachedBundle(folder, ENTRIES)).code).toContain("31337");
  fs.writeFileSync(entry, "{");
  expect((await cachedBundle(folder, ENTRIES)).code).toContain("31337");
});
