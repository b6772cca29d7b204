/** The first file of an artifact. It names no time, commit or machine, so equal sources give equal artifacts. */
import { z } from "zod";
import { OPERATORS } from "../format/measurement.ts";
import { platform } from "./platforms.ts";

export const ARTIFACT_FORMAT_VERSION = 1;

export const artifactFile = z.object({
  /** Within the artifact: `source/…`, `wheels/…` or `bundle.json`. */
  path: z.string(),
  size: z.int(),
  sha256: z.string(),
  executable: z.boolean(),
});
export type ArtifactFile = z.output<typeof artifactFile>;

/** Says what a limit is on. `key` and `phase_name` are the names that a run's record has. */
export const limitSubject = z.object({
  phase_key: z.string(),
  phase_name: z.string(),
  key: z.string(),
  label: z.string(),
  axis: z.string().nullable(),
  aggregation: z.string().nullable(),
});

export const limitSet = z.object({
  unit: z.string().nullable(),
  validators: z.array(
    z.object({
      operator: z.enum(OPERATORS).optional(),
      expected_value: z.unknown().optional(),
      /** Display text. For a custom check, the function's name. */
      expression: z.string().optional(),
      outcome: z.enum(["PASS", "FAIL"]).optional(),
      is_decisive: z.boolean(),
    }),
  ),
});
export type LimitSet = z.output<typeof limitSet>;

/** A digest for each aspect, which tells that it changed and gives away no value. */
const aspects = z.record(z.string(), z.string());

/** As much of a procedure as it takes to compare two versions. */
export const outline = z.object({
  name: z.string(),
  version: z.string().nullable(),
  settings: aspects,
  phases: z.array(z.object({ key: z.string(), name: z.string(), aspects })),
  limits: z.array(limitSubject.extend(limitSet.shape)),
});
export type Outline = z.output<typeof outline>;

export const manifest = z.object({
  format_version: z.int(),
  /** The procedure's YAML file, from `source/`. */
  entry: z.string(),
  languages: z.array(z.enum(["typescript", "python"])),
  /** Null where nothing in the artifact is compiled for one platform. */
  platform: platform.nullable(),
  /** The version that the wheels were chosen for. */
  python_version: z.string().nullable(),
  outline,
  files: z.array(artifactFile),
});
export type Manifest = z.output<typeof manifest>;

export const WHEELS_FOLDER = "wheels";

export function wheelsOf({ files }: Pick<Manifest, "files">): string[] {
  return files.map(({ path }) => path).filter((path) => path.startsWith(`${WHEELS_FOLDER}/`));
}
