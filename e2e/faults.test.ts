import { expect, test } from "vitest";
import { runRound } from "../scripts/faults/round.ts";
import * as check from "../scripts/faults/run-checks.ts";
import { attachmentDigest, PHASES } from "../scripts/faults/witness-procedure.ts";
import { lacks } from "./support/peers.ts";

test.skipIf(lacks("Linux", process.platform === "linux") || lacks("prlimit") || lacks("python3"))(
  "a short round with every kind of fault breaks no promise",
  // A broken promise is a finding even if it does not come again.
  { timeout: 900_000, retry: 0 },
  async () => {
    const { promises, checked } = await runRound({ seed: 1, faults: 30, stations: 2, servers: 1 });
    expect(Object.entries(promises).filter(([, breaches]) => breaches.length > 0)).toEqual([]);
    expect(checked["runs stored as PASS"]).toBeGreaterThan(0);
  },
);

const RUN = {
  ...{ id: "run", serial: "S1-7", outcome: "PASS", version: "2", deployed_version: "2", duration_ms: 400 },
  teardown_attempted: true,
  values: { volts: 3007, table_release: 2 },
  attachments: [["file", attachmentDigest("S1-7")]],
};
const SOUND = {
  shown: new Map([["run", { serial: "S1-7", verdict: { outcome: "PASS", findings: [] }, attachments: ["file"] }]]),
  stored: [RUN],
  trace: new Set(PHASES.flatMap((phase) => [`S1-7 ${phase} began`, `S1-7 ${phase} ended`])),
  webhookIdsOf: () => ["hook", "hook"],
};
const storedWith = (change: object) => ({ stored: [{ ...RUN, ...change }] });

test.each([
  [check.lostVerdicts, { stored: [] }],
  [check.lostVerdicts, storedWith({ outcome: "ABORTED" })],
  [check.doubledRuns, { stored: [RUN, { ...RUN, id: "again" }] }],
  [check.lostAttachments, storedWith({ attachments: [] })],
  [check.lostAttachments, storedWith({ attachments: [["file", null]] })],
  [check.unearnedPasses, { trace: new Set(["S1-7 power_on ended"]) }],
  [check.unearnedPasses, storedWith({ serial: "S1-7-BAD" })],
  [check.alteredValues, storedWith({ values: { volts: 3006 } })],
  [check.alteredValues, storedWith({ duration_ms: -1 })],
  [check.skippedTeardowns, storedWith({ teardown_attempted: false })],
  [check.missingWebhooks, { webhookIdsOf: () => [] }],
  [check.missingWebhooks, { webhookIdsOf: () => ["hook", "another"] }],
  [check.mixedReleases, storedWith({ values: { table_release: 1 } })],
])("check %# passes sound evidence, and fails it once damaged", (breachesOf, damage) => {
  expect(breachesOf(SOUND)).toEqual([]);
  expect(breachesOf({ ...SOUND, ...damage })).toHaveLength(1);
});
