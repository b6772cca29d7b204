import type { Files } from "../support/scratch.ts";

export const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';

/** It asks one question and passes on "yes". It has no code, so it starts no worker. */
export function questionProcedure(name = "Inspection", more = ""): Files {
  const yaml = `
name: ${name}
unit: {part_number: {default_value: P-1}}
main:
  - key: look
    name: Look
    ui: {components: [{key: good, type: radio, options: ["yes", "no"], bind: measurements.good}]}
    measurements: [{key: good, name: Good, equals: "yes"}]
${more}
`;
  return { "procedure.yaml": yaml, "images/board.svg": PICTURE };
}
