import { utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import type { DraftMapping } from "../../../core/api/column-mapping.ts";
import { Reading } from "../reading.ts";
import { convertTable } from "./convert-table.ts";
import { tableOfText, tableOfWorkbook } from "./read-table.ts";
import { suggestMapping } from "./suggest-mapping.ts";

async function read(file: string | Buffer, changes: Partial<DraftMapping> = {}): Promise<Reading> {
  const reading = new Reading();
  const table = await (typeof file === "string"
    ? tableOfText(file, "log.csv", changes)
    : tableOfWorkbook(file, "log.xlsx", changes, reading));
  await convertTable(
    table,
    { ...suggestMapping(table, reading), ...changes, timeZone: changes.timeZone ?? "UTC" },
    reading,
  );
  return reading;
}

const runsOf = async (...given: Parameters<typeof read>) =>
  (await read(...given)).candidates.map(({ identity, record }) => ({ identity, ...record }));

const CLEAN =
  "serial,date,result,Flow (l/min)\n007,2026-03-13 14:05:00,PASS,1.234\n008,2026-03-04 09:00:00,FAIL,-1250.5\n";
const LONG = "serial,date,test,value,min,max\n";

test("a clean file gives its runs, with leading zeros kept", async () => {
  expect(await runsOf(CLEAN)).toMatchObject([
    {
      serial_number: "007",
      outcome: "PASS",
      started_at: "2026-03-13T14:05:00.000Z",
      phases: [{ measurements: [{ name: "Flow", units: "l/min", measured_value: 1.234 }] }],
    },
    { serial_number: "008", outcome: "FAIL", phases: [{ measurements: [{ measured_value: -1250.5 }] }] },
  ]);
});

test.each([
  [
    "German",
    "Pump log;;;\n\nSerial;Date;Result;Flow (l/min)\n007;13.03.2026 14:05;i.O.;1,234\n008;04.03.2026 09:00;n.i.O.;-1.250,5\n;;;\nTotal;;;0,5\n",
  ],
  [
    "American",
    'serial,date,result,Flow (l/min)\n="007",3/13/26 2:05 PM,Passed,1.234\n\'008,3/4/26 9:00 AM,failed,"-1,250.50"\n',
  ],
  [
    "hand-typed",
    "Result\tSerial No.\tDate\tTime\tFlow [l/min]\nok\t007\t13 March 2026\t14:05\t1.234 l/min\nNG\t008\tMar 4, 2026\t9:00\t−1250.5\n",
  ],
  ["numbered", "serial,date,result,Flow (l/min)\n007,1773410700,pass,1234e-3\n008,46085.375,fail,-1250.5\n"],
])("a %s file gives the same runs, under the same identities", async (_, text) => {
  expect(await runsOf(text)).toEqual(await runsOf(CLEAN));
});

test("so does a workbook, with its dates, padded numbers and other sheets", async () => {
  const when = (v: number) => ({ t: "n", v, z: "m/d/yy h:mm" });
  const padded = (v: number) => ({ t: "n", v, z: "000" });
  const book = utils.book_new(utils.aoa_to_sheet([["Read me"]]), "Notes");
  const rows = [
    ["serial", "date", "result", "Flow (l/min)"],
    [padded(7), when(46094 + 845 / 1440), "PASS", 1.234],
    [padded(8), when(46085.375), "FAIL", -1250.5],
  ];
  utils.book_append_sheet(book, utils.aoa_to_sheet([["Pump log"], [], ...rows]), "Results");
  const bytes = write(book, { type: "buffer", bookType: "xlsx", compression: true });
  expect(await runsOf(bytes)).toEqual(await runsOf(CLEAN));
  await expect(read(bytes.subarray(0, 2000))).rejects.toMatchObject({ code: "invalid_file" });
});

test("a date or a number that can be read two ways is named, until an option settles it", async () => {
  const dates = "serial,date,result\nA,03/04/2026,PASS\n";
  await expect(read(dates)).rejects.toThrow(/"03\/04\/2026".*day or the month/);
  expect(await runsOf(dates, { dateOrder: "DMY", timeZone: "Europe/Zurich" })).toMatchObject([
    { started_at: "2026-04-02T22:00:00.000Z" },
  ]);
  const numbers = 'serial,date,result,speed\nA,2026-03-04,PASS,"1,250"\n';
  await expect(read(numbers)).rejects.toThrow(/"1,250".*decimals or thousands/);
  expect(await runsOf(numbers, { decimalMark: "." })).toMatchObject([
    { phases: [{ measurements: [{ measured_value: 1250 }] }] },
  ]);
});

test("full-width digits and accountants' negatives are numbers, and other text among numbers is pointed out", async () => {
  const rows = ["３．５", "(2.5)", "2.5-", "about 3"].map((cell, index) => `U${index},2026-03-04,PASS,${cell}`);
  const { candidates, warnings } = await read(`serial,date,result,gap\n${rows.join("\n")}`);
  expect(candidates.map(({ record }) => record.phases?.[0]?.measurements?.[0]?.measured_value)).toEqual([
    3.5,
    -2.5,
    -2.5,
    "about 3",
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"about 3".*line 5/)]);
});

test("a bad row is refused with its line, and the others are kept", async () => {
  const rows = [
    "A,2026-02-30,PASS",
    "B,2026-03-04,0",
    ",2026-03-04,FAIL",
    "1.23457E+11,2026-03-04,PASS",
    "C,2026-03-04,",
    "D,2026-03-04,PASS",
  ];
  const { candidates, problems } = await read(`serial,date,result\n${rows.join("\n")}`);
  expect(candidates.map(({ record }) => record.serial_number)).toEqual(["D"]);
  expect(problems.map(({ line }) => line).sort()).toEqual([2, 3, 4, 5, 6]);
});

test("with no verdict in the file, only a unit whose every limit was met passes", async () => {
  const rows = [
    "A,2026-03-04,v,2,1,2",
    "B,2026-03-04,v,2.5,1,2",
    "C,2026-03-04,v,OL,1,2",
    "D,2026-03-04,v,,1,2",
    "E,2026-03-04,v,NaN,1,",
    "F,2026-03-04,v,2,,",
  ];
  const { candidates, problems } = await read(LONG + rows.join("\n"));
  expect(candidates.map(({ record }) => record.outcome)).toEqual(["PASS", "FAIL", "FAIL", "FAIL", "FAIL"]);
  expect(problems).toMatchObject([{ serial_number: "F" }]);
});

test("a run is never stored without a row of its own that was refused", async () => {
  const { candidates } = await read(`${LONG}A,2026-03-04,v,2,1,2\nA,someday,w,9,1,2\n`);
  expect(candidates).toEqual([]);
});

test.each([
  ["merged cells", "A,2026-03-04 08:00,v,2,1,2\n,,w,9,1,2\nA,2026-03-04 08:03,v,2,1,2\n,,w,2,1,2"],
  [
    "a time on each row",
    "A,2026-03-04 08:00:01,v,2,1,2\nA,2026-03-04 08:00:07,w,9,1,2\nA,2026-03-04 08:03,v,2,1,2\nA,2026-03-04 08:03:09,w,2,1,2",
  ],
  ["only the day", "A,2026-03-04,v,2,1,2\nA,2026-03-04,w,9,1,2\nA,2026-03-04,v,2,1,2\nA,2026-03-04,w,2,1,2"],
])("long rows with %s make a run and its retest", async (_, rows) => {
  const runs = await runsOf(LONG + rows);
  expect(runs.map(({ outcome, phases }) => [outcome, phases?.[0]?.measurements?.length])).toEqual([
    ["FAIL", 2],
    ["PASS", 2],
  ]);
  expect(runs[0]?.identity).not.toEqual(runs[1]?.identity);
});
