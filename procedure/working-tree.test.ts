import { generateKeyPairSync } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Repository } from "../e2e/support/git.ts";
import { scratchFolder, writeFiles } from "../e2e/support/scratch.ts";
import { listWorkingTree } from "./working-tree.ts";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

async function listed(folder: string) {
  const { files, leftOut } = await listWorkingTree(fs.realpathSync(folder), path.join(folder, "data"));
  return { files: files.map((file) => file.path), leftOut: leftOut.map((file) => file.path).sort() };
}

test("it leaves out exactly what git ignores, by the rules above, in and below the folder", async () => {
  const repository = new Repository();
  writeFiles(repository.folder, {
    ".gitignore": "*.log\n/board/top.txt\nbuild/\n",
    ".git/info/exclude": "mine.txt",
    "board/.gitignore": "\uFEFF*.tmp\r\n!keep.log\r\n",
    "board/deep/.gitignore": "!*.tmp\n/here",
    ...empty("board/a.log", "board/A.LOG", "board/keep.log", "board/top.txt", "board/mine.txt", "board/a.tmp"),
    ...empty("board/build/keep.log", "board/deep/top.txt", "board/deep/b.tmp", "board/deep/here", "board/here"),
  });
  const byGit = repository.git("-C", "board", "ls-files", "--others", "--exclude-standard").split("\n");
  expect(byGit).toContain("keep.log");
  expect(await listed(path.join(repository.folder, "board"))).toEqual({ files: byGit, leftOut: [] });

  writeFiles(repository.folder, empty("board/build/procedure.yaml", "board/build/a.log"));
  expect((await listed(path.join(repository.folder, "board/build"))).files).toEqual(["keep.log", "procedure.yaml"]);
});

test("secrets stay behind, under any name, and so do links out of the folder", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  const secrets = [".env", ".env.local", ".npmrc", "keys/id_ed25519", "signing.key", "station.yaml"];
  const folder = scratchFolder({
    ...empty("procedure.yaml", ...secrets, "data/profiles.json", "node_modules/a/index.js", "env/pyvenv.cfg"),
    "notes.txt": privateKey.export({ type: "pkcs8", format: "pem" }),
    "public.pem": publicKey.export({ type: "spki", format: "pem" }),
  });
  fs.symlinkSync(".env", path.join(folder, "settings.txt"));
  fs.symlinkSync(scratchFolder({ theirs: "" }), path.join(folder, "elsewhere"));
  fs.symlinkSync("procedure.yaml", path.join(folder, "alias.yaml"));
  expect(await listed(folder)).toEqual({
    files: ["alias.yaml", "procedure.yaml", "public.pem"],
    leftOut: [...secrets, "data", "elsewhere", "notes.txt", "settings.txt"].sort(),
  });
});
