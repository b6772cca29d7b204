import { z } from "zod";
import { boolean, integer, number, oneOf, text } from "../format/scalar-schemas.ts";
import { SCANNER_LAYOUTS } from "../scanner/layouts.ts";

export const SETTINGS_VERSION = 1;

const scannerSettings = z.strictObject({
  /** What the scanner types before and after every code: text, or a chord such as Ctrl+Q. `suffix` may be `none`. */
  prefix: z.string().max(20).optional(),
  suffix: z.string().max(20).optional(),
  /** For a scanner whose keyboard layout is not the computer's. */
  layout: oneOf(SCANNER_LAYOUTS).default("system"),
  max_gap_ms: number(z.number().min(5).max(1000)).default(50),
  min_length: integer(1, 60).default(3),
});

/** The `screen` section of station.yaml. Every screen is sent it whole. */
export const screenSettings = z.strictObject({
  /** Multiplies the size of text and touch targets. */
  scale: number(z.number().min(0.5).max(3)).default(1),
  language: z
    .string()
    .regex(/^[a-z]{2,3}(-[a-z0-9]+)*$/i, "must be a language tag, such as en, de, es or zh")
    .toLowerCase()
    .default("en"),
  scanner: scannerSettings.prefault({}),
  /** A `KeyboardEvent.key`, or null for no pedal. */
  pedal_key: z.string().min(1).max(30).nullable().default("F9"),
  /** When the on-screen keyboard shows. */
  keyboard: oneOf(["auto", "always", "never"]).default("auto"),
});
export type ScreenSettings = z.output<typeof screenSettings>;

const code = text(200, 4);

const localOperator = z
  .strictObject({ name: text(100, 1), badge: code.optional(), pin: code.optional() })
  .refine((operator) => operator.badge !== undefined || operator.pin !== undefined, "needs a badge or a pin");

const signInSettings = z.strictObject({
  /** No unit starts until someone has signed in. */
  required: boolean.default(false),
  /** Signs the operator out after this long without a unit. */
  idle_minutes: number(z.number().positive().max(10_080)).optional(),
  /** People known to this station alone. Those entered in the dashboard are added to them. */
  operators: z.array(localOperator).max(1000).default([]),
});

const isWebAddress = (address: string): boolean => /^https?:\/\//i.test(address) && URL.canParse(address);

const secretSource = z.union(
  [z.string().min(1), z.strictObject({ env: z.string().min(1) }), z.strictObject({ file: z.string().min(1) })],
  { error: "must be text, {env: NAME} or {file: PATH}" },
);
export type SecretSource = z.output<typeof secretSource>;

/** station.yaml: what belongs to one bench and not to the procedure. Every key is optional. */
export const stationSettings = z.strictObject({
  version: integer(1, SETTINGS_VERSION).default(SETTINGS_VERSION),
  /** Shown until the station is enrolled; then the server's name for it is. */
  name: text(60, 1).optional(),
  /** By plug key. `config` is laid over the procedure's. In it, `{secret: NAME}` stands for a value of `secrets`. */
  plugs: z.record(z.string(), z.strictObject({ config: z.record(z.string(), z.json()).default({}) })).default({}),
  /** Values that are blanked wherever they would reach a record, a log or the server. */
  secrets: z.record(z.string(), secretSource).default({}),
  /** Laid over the `parameters` of each procedure that declares them, by `resolveParameters`. */
  parameters: z.record(z.string(), z.unknown()).default({}),
  /** Picks among the plugs that share a key, as `--plug-tags` does. */
  plug_tags: z
    .union([z.string().transform((tags) => tags.split(/[\s,]+/).filter(Boolean)), z.array(z.string().min(1))])
    .default([]),
  screen: screenSettings.prefault({}),
  sign_in: signInSettings.prefault({}),
  /** The local times at which the shift's counts return to zero. */
  shifts: z
    .array(z.string().regex(/^([01]?\d|2[0-3]):[0-5]\d$/, "must be a time of day, such as 06:00"))
    .min(1)
    .max(24)
    .default(["00:00"]),
  network: z
    .strictObject({
      /** Default: `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. */
      proxy: z.string().refine(isWebAddress, "must be a URL, such as http://proxy.example.com:3128").optional(),
      /** A PEM file of further certificate authorities to trust. */
      ca_file: z.string().min(1).optional(),
      /** Names by which paired screens reach this station, beside its addresses and its own host name. */
      host_names: z.array(z.string().min(1).max(253)).max(20).default([]),
    })
    .prefault({}),
  /** How long the journal of a delivered run is kept for `jigline replay`. */
  keep: z
    .strictObject({ days: number(z.number().min(0)).default(30), runs: integer(0, 1_000_000_000).default(5000) })
    .prefault({}),
});
export type StationSettings = z.output<typeof stationSettings>;
