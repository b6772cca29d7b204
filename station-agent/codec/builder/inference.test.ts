import path from "node:path";
import { expect, test } from "vitest";
import { startProgram } from "../../../e2e/support/command.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { packagePath } from "../../../procedure/package-path.ts";

const PROGRAM = `
import * as c from "jigline/codec";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const frame = c.record({
  sync: c.constant(c.u8, 0x7e),
  _: c.padding(),
  mode: c.enumeration(c.u8, { off: 0, on: 1 }),
  bits: c.bitStruct({ ready: c.flag, level: c.bitField(7) }),
  serial: c.u64be,
  names: c.array(c.cstring(), c.u8),
  spare: c.optional(c.f32le),
  crc: c.crc("crc-32"),
});
true satisfies Same<c.Infer<typeof frame>, {
  sync: 0x7e; mode: "off" | "on"; bits: { ready: boolean; level: number }; serial: bigint; names: string[];
  spare: number | undefined; crc: number;
}>;
const good = { mode: "on", bits: { ready: true, level: 1 }, serial: 1n, names: ["a"] } as const;
frame.encode(good);
frame.encode({ ...good, crc: c.wrong });
frame.encode({ ...good, mode: "standby" }); // refused
frame.encode({ ...good, bits: { ready: 1, level: 1 } }); // refused
frame.encode({ mode: "on" }); // refused
frame.encode({ ...good, sync: 1 }); // refused
const command = c.choice(c.u8, { 1: c.cstring(), 2: c.record({ volts: c.f32be }), 3: c.nothing });
const decoded = command.parse(new Uint8Array());
if (decoded.tag === 2) true satisfies Same<typeof decoded.value, { volts: number }>;
command.encode({ tag: 3 });
command.encode({ tag: 1, value: { volts: 1 } }); // refused
const file = c.binpack.define({ header: "h", version: "1", fields: { note: c.binpack.compressed(c.binpack.string()) } });
file.unpack(new Uint8Array()).note satisfies string;
file.pack({ note: 1 }); // refused
`;

test("the compiler infers value types, and refuses exactly the wrong values", async () => {
  const settings = {
    extends: packagePath("tsconfig.json"),
    compilerOptions: { incremental: false, tsBuildInfoFile: null, typeRoots: [packagePath("node_modules/@types")] },
    include: ["program.ts"],
  };
  const folder = scratchFolder({ "program.ts": PROGRAM, "tsconfig.json": JSON.stringify(settings) });
  const tsc = packagePath("node_modules/typescript/bin/tsc");
  const { stdout } = await startProgram(process.execPath, [tsc, "-p", path.join(folder, "tsconfig.json")]).finished;
  const faulted = [...stdout.matchAll(/^.*?([\w.-]+)\((\d+),\d+\): error/gm)].map(
    ([, file, line]) => `${file}:${line}`,
  );
  const marked = PROGRAM.split("\n").flatMap((line, index) =>
    line.endsWith("// refused") ? [`program.ts:${index + 1}`] : [],
  );
  expect(faulted, stdout).toEqual(marked);
});
