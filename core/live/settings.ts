import { z } from "zod";
import { SCANNER_LAYOUTS } from "../scanner/layouts.ts";

export const SETTINGS_VERSION = 1;

const scannerSettings = z.strictObject({
  /** What the scanner types before and after every code: text, or a chord such as Ctrl+Q. `suffix` may be `none`. */
  prefix: z.string().max(20).optional(),
  suffix: z.string().max(20).optional(),
  /** For a scanner whose keyboard layout is not the computer's. */
  layout: z.enum(SCANNER_LAYOUTS).default("system"),
  max_gap_ms: z.number().min(5).max(1000).default(50),
  min_length: z.int().min(1).max(60).default(3),
});

/** The `screen` section of station.yaml. Every screen is sent it whole. */
export const screenSettings = z.strictObject({
  /** Multiplies the size of text and touch targets. */
  scale: z.number().min(0.5).max(3).default(1),
  language: z
    .string()
    .regex(/^[a-z]{2,3}(-[A-Za-z0-9]+)*$/, "a language tag, such as en, de, es or zh")
    .default("en"),
  scanner: scannerSettings.prefault({}),
  /** A `KeyboardEvent.key`, or null for no pedal. */
  pedal_key: z.string().min(1).max(30).nullable().default("F9"),
  /** When the on-screen keyboard shows. */
  keyboard: z.enum(["auto", "always", "never"]).default("auto"),
});
export type ScreenSettings = z.output<typeof screenSettings>;

/** YAML reads `0042` as the number 42, which would silently be another badge. */
const code = z.string({ error: "text in quotes, so that leading zeros are kept" }).min(4).max(200);

const localOperator = z
  .strictObject({ name: z.string().trim().min(1).max(100), badge: code.optional(), pin: code.optional() })
  .refine((operator) => operator.badge !== undefined || operator.pin !== undefined, "a badge or a pin");

const signInSettings = z.strictObject({
  /** No unit starts until someone has signed in. */
  required: z.boolean().default(false),
  /** Signs the operator out after this long without a unit. */
  idle_minutes: z.number().positive().max(10_080).optional(),
  /** People known to this station alone. Those entered in the dashboard are added to them. */
  operators: z.array(localOperator).max(1000).default([]),
});

const secretSource = z.union(
  [z.string().min(1), z.strictObject({ env: z.string().min(1) }), z.strictObject({ file: z.string().min(1) })],
  { error: "text in quotes, {env: NAME} or {file: PATH}" },
);
export type SecretSource = z.output<typeof secretSource>;

/** station.yaml: what belongs to one bench and not to the procedure. Every key is optional. */
export const stationSettings = z.strictObject({
  version: z.literal(SETTINGS_VERSION).default(SETTINGS_VERSION),
  /** Shown until the station is enrolled; then the server's name for it is. */
  name: z.string().trim().min(1).max(60).optional(),
  /** By plug key. `config` is laid over the procedure's. In it, `{secret: NAME}` stands for a value of `secrets`. */
  plugs: z.record(z.string(), z.strictObject({ config: z.record(z.string(), z.json()).default({}) })).default({}),
  /** Values that are blanked wherever they would reach a record, a log or the server. */
  secrets: z.record(z.string(), secretSource).default({}),
  /** Laid over the `parameters` of each procedure that declares them. */
  parameters: z.record(z.string(), z.json()).default({}),
  /** Picks among the plugs that share a key, as `--plug-tags` does. */
  plug_tags: z
    .union([z.string().transform((tags) => tags.split(/[\s,]+/).filter(Boolean)), z.array(z.string().min(1))])
    .default([]),
  screen: screenSettings.prefault({}),
  sign_in: signInSettings.prefault({}),
  /** The local times at which the shift's counts return to zero. */
  shifts: z
    .array(z.string().regex(/^([01]?\d|2[0-3]):[0-5]\d$/, "a time of day, such as 06:00"))
    .min(1)
    .max(24)
    .default(["00:00"]),
  network: z
    .strictObject({
      /** Default: `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. */
      proxy: z.url({ protocol: /^https?$/ }).optional(),
      /** A PEM file of further certificate authorities to trust. */
      ca_file: z.string().min(1).optional(),
      /** Names by which paired screens reach this station, beside its addresses and its own host name. */
      host_names: z.array(z.string().min(1).max(253)).max(20).default([]),
    })
    .prefault({}),
  /** How long the journal of a delivered run is kept for `jigline replay`. */
  keep: z.strictObject({ days: z.number().min(0).default(30), runs: z.int().min(0).default(5000) }).prefault({}),
});
export type StationSettings = z.output<typeof stationSettings>;
