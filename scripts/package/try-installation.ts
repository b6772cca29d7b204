import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { startProgram } from "../../e2e/support/command.ts";
import { eventually, TestScreen } from "../../e2e/support/station.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { type OrdinaryUser, userFolder } from "./ordinary-user.ts";

const SERIAL = "PB-0001";

/** Each `@ts-expect-error` fails the check if the import's types are missing or are `any`. */
const USES_ALL_IMPORTS = `import { type Context, sleep } from "jigline";
import { createClient } from "jigline/client";
import { record, u8 } from "jigline/codec";
import * as devices from "jigline/devices";

export function typesAreReal(context: Context) {
  // @ts-expect-error
  context.log.shout("x");
  // @ts-expect-error
  createClient().runs.get({ id: 1 });
  // @ts-expect-error
  record({ a: u8 }).encode({ a: "one" });
  // @ts-expect-error
  devices.noSuchDriver;
}

export default async function ({ measurements }: Context) {
  await sleep(1);
  const loaded = typeof createClient().runs.get === "function" && Object.keys(devices).length > 0;
  measurements.byte = loaded ? (record({ a: u8 }).encode({ a: 7 })[0] ?? 0) : 0;
}
`;

const IMPORTS_PROCEDURE =
  "name: Imports\nmain: [{name: A, typescript: a.ts, measurements: [{name: Byte, equals: 7}]}]\n";

/** Starts the demo, tests a unit on its operator screen, and finds the run in the dashboard. */
export async function tryDemo(user: OrdinaryUser, jigline: string): Promise<void> {
  const demo = user.start(
    jigline,
    ["demo", "--json", "--port", "0", "--screen-port", "0", "--data", "data"],
    userFolder(),
  );
  try {
    const ready = JSON.parse((await demo.waitFor(/^\{"type":"ready".*\}$/m))[0]);
    assert.match(await (await fetch(ready.screen_url)).text(), /<script/);
    const screen = await TestScreen.open(ready.screen_url);
    assert.equal(await screen.scan(SERIAL), "ok");
    assert.equal(await screen.answer(SERIAL, { lights: "two_green" }), "ok");
    assert.equal(await screen.outcomeOf(SERIAL), "PASS");
    screen.close();
    const signedIn = await fetch(ready.sign_in_url, { redirect: "manual" });
    const cookie = signedIn.headers
      .getSetCookie()
      .map((each) => each.split(";")[0])
      .join("; ");
    await eventually(async () =>
      (await (await fetch(`${ready.url}/runs`, { headers: { cookie } })).text()).includes(SERIAL),
    );
  } finally {
    const { code } = await demo.stop("SIGINT");
    assert.equal(code, 0, demo.output());
  }
}

/** In a procedure folder that has installed nothing, the four imports load and have their types. */
export async function tryImportsInProcedure(user: OrdinaryUser, jigline: string): Promise<void> {
  const folder = userFolder({ "procedure.yaml": IMPORTS_PROCEDURE, "a.ts": USES_ALL_IMPORTS });
  await user.run(jigline, ["run", ".", "--data", "data"], folder);
  await user.run(jigline, ["types"], folder);
  await typeCheck(folder, []);
  await user.run(jigline, ["init", "starter", "--language", "python"], folder);
  await user.run(jigline, ["run", "starter", "--data", "data"], folder);
}

/** In a project that depends on the package, Node and TypeScript find the four imports by themselves. */
export async function tryImportsInProject(user: OrdinaryUser, project: string): Promise<void> {
  fs.writeFileSync(path.join(project, "uses.mts"), USES_ALL_IMPORTS);
  await typeCheck(project, ["uses.mts", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2023"]);
  const script = ["", "/devices", "/codec", "/client"].map((name) => `await import("jigline${name}");`).join("");
  await user.run(user.node, ["--input-type=module", "--eval", script], project);
}

/** This checkout's compiler, on the user's files. */
async function typeCheck(cwd: string, args: string[]): Promise<void> {
  const { code, stdout } = await startProgram(
    process.execPath,
    [packagePath("node_modules/typescript/bin/tsc"), ...args],
    { cwd },
  ).finished;
  assert.equal(code, 0, stdout);
}
