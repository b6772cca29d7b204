// `npm run prove-package`: installs the last commit in each way that a user can, as an ordinary user, and tries it
// on Node 20 and on the newest LTS. It downloads packages and builds twice, which takes minutes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../core/errors/error.ts";
import ownScratchRoot, { scratchFolder } from "../../e2e/support/scratch.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { giveToUser, OrdinaryUser, userFolder } from "./ordinary-user.ts";
import { tryDemo, tryImportsInProcedure, tryImportsInProject } from "./try-installation.ts";

/** The oldest supported, and the newest LTS. */
const NODE_VERSIONS = ["20", "26"];
const QUIET = ["--no-audit", "--no-fund", "--loglevel=error"];

async function step<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  const started = performance.now();
  const result = await work();
  console.log(`ok  ${name} (${Math.round((performance.now() - started) / 1000)} s)`);
  return result;
}

/** A failure is reported, and the other trials still run on the installs that took so long to make. */
function trial(name: string, work: () => Promise<void>): Promise<void> {
  return step(name, work).catch((error: unknown) => {
    console.log(`FAILED  ${name}: ${messageOf(error)}`);
    process.exitCode = 1;
  });
}

process.on("exit", ownScratchRoot());
const home = userFolder();
const installer = new OrdinaryUser(home, process.execPath);

async function installInProject(source: string): Promise<string> {
  const project = userFolder({ "package.json": '{"name": "a-users-project", "private": true}' });
  await installer.run("npm", ["install", ...QUIET, source], project);
  return project;
}

async function userWithNode(version: string): Promise<[string, OrdinaryUser]> {
  const project = await installInProject(`node@${version}`);
  const user = new OrdinaryUser(home, path.join(project, "node_modules/node/bin/node"));
  return [(await user.run("node", ["--version"], project)).trim(), user];
}

async function pack(repository: string): Promise<string> {
  const folder = userFolder();
  await installer.run("npm", ["ci", "--ignore-scripts", ...QUIET], repository);
  await installer.run("npm", ["pack", "--pack-destination", folder, ...QUIET], repository);
  return path.join(folder, fs.readdirSync(folder)[0] ?? "");
}

const repository = scratchFolder();
execFileSync("git", ["clone", "--quiet", "--no-local", packagePath(), repository]);
giveToUser(repository);

const users = await step("fetch Node", () => Promise.all(NODE_VERSIONS.map(userWithNode)));
const tarball = await step("npm pack", () => pack(repository));
const prefix = userFolder();
await step("install the tarball with -g", () =>
  installer.run("npm", ["install", "-g", "--prefix", prefix, ...QUIET, tarball], prefix),
);
const projects = {
  tarball: await step("install the tarball", () => installInProject(tarball)),
  "git URL": await step("install from git", () => installInProject(`git+${pathToFileURL(repository)}`)),
};
// Nothing may lean on the folder that it was built in.
fs.renameSync(repository, `${repository}-moved`);

for (const [version, user] of users) {
  const commands = { "tarball with -g": path.join(prefix, "bin/jigline") } as Record<string, string>;
  for (const [name, project] of Object.entries(projects)) {
    commands[name] = path.join(project, "node_modules/.bin/jigline");
    await trial(`${version}, ${name}: imports in the project`, () => tryImportsInProject(user, project));
  }
  for (const [name, jigline] of Object.entries(commands)) {
    await trial(`${version}, ${name}: imports in a procedure`, () => tryImportsInProcedure(user, jigline));
    await trial(`${version}, ${name}: the demo tests a unit`, () => tryDemo(user, jigline));
  }
}
