import fs from "node:fs";
import { expect, test } from "vitest";
import { filesUnder, RELEASED } from "../scripts/compatibility/released.ts";
import { tableOfText } from "../server/imports/tables/read-table.ts";
import { Journal } from "../station-agent/journal/journal.ts";
import { scratchFolder } from "./support/scratch.ts";

const PASSED = fs.readFileSync(filesUnder(RELEASED, ".jsonl").find((file) => file.includes("kept")) as string, "utf8");

function readDamaged(sound: RegExp, damaged: string) {
  expect(PASSED).toMatch(sound);
  return new Journal(scratchFolder({ "station/journal/outgoing/x.jsonl": PASSED.replace(sound, damaged) })).read("x");
}

test("a journal whose start is no date is refused as damaged", async () => {
  await expect(readDamaged(/"started_at":"20/, '"started_at":"2x')).rejects.toMatchObject({ code: "invalid_journal" });
});

test.each([
  [/("type":"phase_log".*"at_ms":)[\d.]+/, "$1 1e300"],
  [/("type":"phase_finished".*?"duration_ms":)[\d.]+/, "$1 -1e300"],
])("a time beyond the calendar is a damaged line, so its run is kept as ERROR (%#)", async (sound, damaged) => {
  expect((await readDamaged(sound, damaged))?.records).toMatchObject([
    { outcome: "ERROR", serial_number: "DELIVERED" },
  ]);
});

test("a heading too long for a mapping to name is refused with its column", async () => {
  await expect(tableOfText(`Outcome,Serial${"x".repeat(1000)}\nPASS,SN-1\n`, "runs.csv", {})).rejects.toMatchObject({
    code: "too_large",
    message: "The heading of column 2 in runs.csv is too long.",
  });
});
