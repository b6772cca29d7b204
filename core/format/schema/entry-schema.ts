/** Phases and groups. Their lists of parts are left open here and parsed item by item, so that one fault hides no other. */
import { z } from "zod";
import { HOUR_MS } from "../../time-units.ts";
import { isMap } from "../json.ts";
import { localText } from "../local-text.ts";
import { boolean, duration, identifier, integer, listOf, number, oneOf, text, trimmed } from "../scalar-schemas.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { isSpelled } from "../spelling.ts";
import { codeKeys, codeSchema, description } from "./measurement-schema.ts";

/** Timers overflow a little above 596 hours. */
const LONGEST_WAIT_MS = 500 * HOUR_MS;

const wait = duration.refine((ms) => ms <= LONGEST_WAIT_MS, "must be at most 500h");
export const timeout = wait.refine((ms) => ms > 0, "must be at least 1ms");

export const parts = (max: number) => z.array(z.unknown()).max(max);

export const tags = listOf(
  z.preprocess(
    trimmed,
    z
      .string()
      .max(100)
      .regex(/^[^\s(),]+$/, "must be one word, without brackets or commas"),
  ),
  100,
);

export const SCOPE_ALIASES = {
  slot: "slot",
  each: "slot",
  execution: "execution",
  all: "execution",
  run: "execution",
} as const;

const nextAction = oneOf(["continue", "stop", "retry"]);

const requirementSchema = z.strictObject({
  id: text(200, 1).describe("The requirement's id."),
  link: z
    .preprocess(
      trimmed,
      z
        .string()
        .max(2000)
        .regex(/^https?:\/\//i, "must start with http:// or https://"),
    )
    .optional()
    .describe("Where it is written down."),
});

const requirement = z.preprocess(trimmed, z.union([z.string().min(1).max(200), requirementSchema]));

/** Reads `url` as `link`, and `{REQ-1: https://…}` as an id with its link. */
function listedRequirements(written: unknown): unknown[] {
  return [written].flat().flatMap((item) => {
    if (!isMap(item) || isSpelled(item)) return [item];
    const { url, ...others } = item;
    if ("id" in item) return [url === undefined || "link" in item ? item : { ...others, link: url }];
    const links = Object.entries(item);
    const isById =
      links.length > 0 && links.every(([id, link]) => !/^(link|url)$/.test(id) && /^https?:/i.test(String(link)));
    return isById ? links.map(([id, link]) => ({ id, link })) : [item];
  });
}

const entryKeys = {
  name: localText(200, 1).describe("What people read, and what the record holds."),
  key: identifier.describe("Its name in depends_on and in code. Default: from the name."),
  description,
  enabled: boolean.describe("False leaves it out of the plan and the record."),
  result: text(50).describe("skip is the same as enabled: false."),
  depends_on: listOf(text(200, 1), 1000).describe("Wait only for these keys, and not for all that is listed before."),
  scope: oneOf(["slot", "each", "execution", "all", "run"]).describe(
    "In setup and teardown, execution runs it once for all slots.",
  ),
  timeout: timeout.describe("Longest time for one attempt. On a group, the default for its phases."),
  retry: z
    .strictObject({
      limit: z
        .union([integer(0, 1_000_000), z.literal("unlimited")])
        .describe("Attempts after the first, or unlimited."),
      delay: wait.optional().describe("Wait before the first retry."),
      backoff: oneOf(["fixed", "linear", "exponential"]).optional().describe("How the delay grows."),
      max_delay: wait.optional().describe("The longest delay."),
    })
    .describe("How often it may be retried. It is `then` or the code that asks for a retry."),
  // biome-ignore lint/suspicious/noThenProperty: the format's own key, and never a function
  then: z
    .strictObject({ pass: nextAction, fail: nextAction, error: nextAction, timeout: nextAction })
    .partial()
    .describe("What follows each outcome."),
  repeat: integer(1, 1_000_000).describe("Always run this many times. Each counts."),
  run_if: codeSchema.describe("A function of the context. False leaves it out of the record."),
  fail_on: listOf(text(200, 1), 100).describe("Names of error types that mean a bad unit: FAIL, not ERROR."),
  weight: number(z.number().min(0).max(1e9)).describe("Share of the progress bar. Default 1."),
  tags: tags.describe("For --tags."),
  requirements: z
    .preprocess(listedRequirements, z.array(requirement).max(1000))
    .describe("Ids of the requirements that it verifies."),
  uses: listOf(identifier, 1000).describe("Plugs to lease that the function's parameters do not show."),
  for_each: z.unknown(),
};

export const uiSchema = z.strictObject({
  components: parts(200).optional().describe("Inputs and displays, from the top."),
  requires_input: boolean.optional().describe("Wait for Continue even without inputs."),
});

export const phaseSchema = z
  .strictObject({
    ...entryKeys,
    ...codeKeys,
    executable: z
      .strictObject({
        command: text(100_000, 1).describe("Exit code 0 passes, and any other fails."),
        shell: oneOf(["bash", "sh", "zsh", "powershell", "pwsh", "cmd"])
          .optional()
          .describe("Default sh, or powershell on Windows."),
        working_directory: text(1000, 1).optional().describe("Default: the procedure's folder."),
      })
      .describe("A shell command in place of a function."),
    measurements: parts(SIZE_LIMITS.measurementsInPhase).describe("What it records, with the limits."),
    ui: uiSchema.describe("What the operator sees and answers."),
    /** Never present, since it makes the entry a group. It is listed so that a misspelling finds it. */
    phases: z.never(),
  })
  .partial();
export type WrittenPhase = z.output<typeof phaseSchema>;

export const groupSchema = z
  .strictObject({
    ...entryKeys,
    setup: parts(SIZE_LIMITS.phases).describe("Runs before the group's phases."),
    phases: parts(SIZE_LIMITS.phases).min(1).describe("Makes the entry a group."),
    teardown: parts(SIZE_LIMITS.phases).describe("Always runs after them."),
  })
  .partial();
export type WrittenGroup = z.output<typeof groupSchema>;
