import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Header } from "tar";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { extractArchive } from "../../../procedure/artifact/archive.ts";
import { unpackArtifact } from "../../../procedure/artifact/verify.ts";
import { filesUnder, RELEASED } from "../../compatibility/released.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { damagedJson } from "../damaged-value.ts";
import { answerOf, refusal, type Target } from "../target.ts";

const BLOCK_BYTES = 512;
const TYPES = ["File", "Directory", "SymbolicLink", "Link", "FIFO", "ExtendedHeader", "NextFileHasLongPath"] as const;

/** With a sound header, so that it gets past the checksum. */
function entryOf(name: string, type: (typeof TYPES)[number], content: Buffer, linkpath?: string): Buffer {
  const block = Buffer.alloc(BLOCK_BYTES + Math.ceil(content.length / BLOCK_BYTES) * BLOCK_BYTES);
  new Header({ path: name, type, linkpath, size: content.length, mode: 0o4777, mtime: new Date(0) }).encode(block);
  content.copy(block, BLOCK_BYTES);
  return block;
}

/** An artifact is refused with a cause, or loads. Either way it writes only plain files, and only in its folder. */
export async function artifactTarget(): Promise<Target<Buffer>> {
  const root = scratchFolder();
  const [file, folder] = [path.join(root, "artifact.tar"), path.join(root, "a/b/files")];
  const sample = filesUnder(RELEASED, "artifact.tar").at(-1) ?? "";
  await extractArchive(sample, folder, { name: "The sample", maxBytes: 1e6 });
  const sound = fs.readFileSync(sample);
  const withEntries = (...entries: Buffer[]) =>
    Buffer.concat([sound.subarray(0, -2 * BLOCK_BYTES), ...entries, Buffer.alloc(2 * BLOCK_BYTES)]);
  const oddJson = (name: string) =>
    damagedJson([JSON.parse(fs.readFileSync(path.join(folder, name), "utf8"))]).map((content) =>
      withEntries(entryOf(name, "File", content)),
    );
  // Each path that leads out of the folder still ends inside `root`, where it is looked for.
  const oddPath = fc.constantFrom(
    "../out",
    "x/../../out",
    `${root}/out`,
    "..\\out",
    ".",
    "source",
    "x",
    "x/out",
    "manifest.json/x",
  );
  const content = oddPath
    .chain((to) => fc.constantFrom("", to, `${to.length + 9} path=${to}\n`))
    .map((text) => Buffer.from(text));
  const oddEntry = fc.tuple(oddPath, fc.constantFrom(...TYPES), content, fc.constantFrom("..", undefined));
  return {
    inputs: fc.oneof(
      damagedBytes([sound, gzipSync(sound)], ["77777777777", "\x80", "\x1f\x8b"]),
      fc.array(oddEntry, { maxLength: 3 }).map((entries) => withEntries(...entries.map((each) => entryOf(...each)))),
      oddJson("manifest.json"),
      oddJson("bundle.json"),
    ),
    async check(bytes) {
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
      fs.writeFileSync(file, bytes);
      const unpacked = await unpackArtifact(file, folder).catch(refusal);
      for (const name of fs.readdirSync(root, { recursive: true, encoding: "utf8" })) {
        const written = path.join(root, name);
        const stats = fs.lstatSync(written, { throwIfNoEntry: false });
        assert.ok(written === file || written.startsWith(folder) || folder.startsWith(written), `It wrote ${name}.`);
        assert.ok(!stats || stats.isDirectory() || (stats.isFile() && !(stats.mode & 0o7000)), `${name} is not plain.`);
      }
      return answerOf(unpacked);
    },
  };
}
