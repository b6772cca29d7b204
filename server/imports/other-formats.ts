import { JiglineError } from "../../core/errors/error.ts";

/** How the files of other test systems begin, read as Latin-1. */
const SIGNATURES: [name: string, start: RegExp][] = [
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the format is binary
  ["STDF", /^(\x02\0|\0\x02)\0\n/],
  ["ATDF", /^FAR:A\|/],
  ["ATML", /^[^<]{0,8}<.*(IEEE-1636|ATML)/s],
  ["WSXF", /^[^<]{0,8}<.*wats/is],
  ["TESTSTAND", /^[^<]{0,8}<.*(TestStand|<Reports?\b)/s],
  ["WATS", /^[^{]{0,8}\{.*"processCode"/s],
  ["XML or HTML", /^(\xef\xbb\xbf)?\s*<[?!a-z]/i],
];

export function unsupportedImporter(importer: string): JiglineError {
  return new JiglineError("importer_unsupported", `The ${importer} importer is not supported.`, {
    argument: "importer",
    suggestion: "Jigline imports OpenHTF JSON, CSV and xlsx. Export the results as CSV, and import that.",
  });
}

export function refuseOtherFormats(bytes: Buffer, name: string): void {
  const start = bytes.toString("latin1", 0, 2000);
  if (start.startsWith("\xffjigline-outbox\xff")) {
    throw new JiglineError("importer_unsupported", `${name} is a station's outbox.`, {
      suggestion: `Import it with: jigline import ${name}`,
    });
  }
  const format = SIGNATURES.find(([, signature]) => signature.test(start));
  if (format && !start.includes('"dut_id"')) throw unsupportedImporter(format[0]);
}
