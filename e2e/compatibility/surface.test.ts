import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { breakingChanges } from "../../scripts/compatibility/breaking-changes.ts";
import { RELEASED, releasedVersions } from "../../scripts/compatibility/released.ts";
import { currentSurface, type Surface } from "../../scripts/compatibility/surface.ts";

const current = await currentSurface();

test.each(releasedVersions())("no route, field, command, flag, export or error code of %s is gone", (version) => {
  const read = (name: string) => JSON.parse(fs.readFileSync(path.join(RELEASED, version, `${name}.json`), "utf8"));
  const released = { openapi: read("openapi"), commands: read("commands"), exports: read("exports") };
  expect(breakingChanges(released, current)).toEqual([]);
});

test("the list of exports has each name that the libraries really export, and their types", async () => {
  const libraries = {
    jigline: await import("../../station-agent/sdk/index.ts"),
    "jigline/devices": await import("../../station-agent/devices/index.ts"),
    "jigline/codec": await import("../../station-agent/codec/index.ts"),
    "jigline/client": await import("../../core/api/client.ts"),
  };
  for (const [name, library] of Object.entries(libraries)) {
    expect(current.exports[name]).toEqual(expect.arrayContaining(Object.keys(library)));
  }
  expect(current.exports["jigline/client"]).toContain("InputOf");
  expect(current.exports["python: jigline"]).toContain("sleep");
});

const createRun = ({ openapi }: Surface) => openapi.paths["/v2/runs"].post;
const runBody = (surface: Surface) => createRun(surface).requestBody.content["application/json"].schema;

test.each<[string, (surface: Surface) => unknown]>([
  ["gone: post /v2/runs", ({ openapi }) => delete openapi.paths["/v2/runs"].post],
  ["gone: post /v2/runs body.docstring", (surface) => delete runBody(surface).properties.docstring],
  ["gone: post /v2/runs body.outcome may be ERROR", (surface) => runBody(surface).properties.outcome.enum.splice(0)],
  ["newly required: post /v2/runs body.docstring", (surface) => runBody(surface).required.push("docstring")],
  ["gone: post /v2/runs answer.id", (surface) => Object.assign(createRun(surface).responses[200], { content: {} })],
  ["gone: jigline check input", ({ commands }) => delete commands.check],
  ["gone: jigline run --serial", ({ commands }) => commands.run.spellings.splice(0)],
  ["gone: jigline/codec: binpack", ({ exports }) => exports["jigline/codec"].splice(0)],
])("the guard reports %s, and lets the opposite change pass", (breach, change) => {
  const changed = JSON.parse(JSON.stringify(current));
  change(changed);
  expect(breakingChanges(current, changed)).toContain(breach);
  expect(breakingChanges(changed, current)).toEqual([]);
});
