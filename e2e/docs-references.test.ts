import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import type { Command } from "../cli/command.ts";
import { GLOBAL_FLAGS, ROOT_FLAGS, YES_FLAG } from "../cli/global-flags.ts";
import { parametersOf } from "../cli/parameters.ts";
import { loadCommands } from "../cli/table.ts";
import { packagePath } from "../procedure/package-path.ts";
import { anchorsOf, printedCommands, readManual, readPage, relativeLinks } from "./support/manual.ts";

const MANUAL = readManual();
const SHARED_FLAGS = [
  "--help",
  "--version",
  ...[...GLOBAL_FLAGS, ...ROOT_FLAGS, YES_FLAG].map((flag) => flag.spelling),
];

function linkResolves(from: string, link: string): boolean {
  const [file, anchor] = link.split("#");
  const target = file ? path.posix.join(path.posix.dirname(from), file) : from;
  if (!fs.existsSync(packagePath(target))) return false;
  return anchor === undefined || anchorsOf(readPage(target)).includes(anchor);
}

function commandExists(words: string[], commands: readonly Command[]): boolean {
  const [first = ""] = words;
  const named = commands.filter(({ name }) => `${words.join(" ")} `.startsWith(`${name} `));
  const isGroup = words.length === 1 && commands.some(({ name }) => name.startsWith(`${first} `));
  if (named.length === 0 && !isGroup && !first.startsWith("--")) return false;
  const flags = [...SHARED_FLAGS, ...named.flatMap(parametersOf).map(({ spelling }) => spelling)];
  return words.every((word) => !word.startsWith("--") || flags.includes(word));
}

test("each link in the manual leads to a file and a heading that exist", () => {
  const links = MANUAL.flatMap((page) => relativeLinks(page).map((link) => ({ page: page.name, link })));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(({ page, link }) => !linkResolves(page, link))).toEqual([]);
});

test("the README leads to every page", () => {
  const linked = ["README.md", ...relativeLinks(readPage("README.md"))];
  expect(MANUAL.map(({ name }) => name).filter((name) => !linked.includes(name))).toEqual([]);
});

test("each command and flag that the manual prints exists", async () => {
  const commands = await loadCommands();
  const printed = MANUAL.flatMap((page) => printedCommands(page).map((words) => ({ page: page.name, words })));
  expect(printed.length).toBeGreaterThan(50);
  const unknown = printed.filter(({ words }) => !commandExists(words, commands));
  expect(unknown.map(({ page, words }) => `${page}: jigline ${words.join(" ")}`)).toEqual([]);
});
