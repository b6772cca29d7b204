import { z } from "zod";
import { DEPLOYMENT_LIMITS, MIB } from "../../core/deployments/limits.ts";
import { parseInput } from "../../core/errors/parse-input.ts";

/** Leaves room for the archive's own headers, and for the manifest. */
const LARGEST_MIB = DEPLOYMENT_LIMITS.bytes / MIB - 256;

const mebibytes = z.coerce.number().positive().max(LARGEST_MIB);

const variables = z.object({
  JIGLINE_ALLOW_LOCAL_REPOSITORIES: z.stringbool().default(false),
  JIGLINE_MAX_REPOSITORY_MIB: mebibytes.default(1024),
  JIGLINE_MAX_ARTIFACT_MIB: mebibytes.default(512),
  JIGLINE_MAX_BUILD_SECONDS: z.coerce.number().positive().max(86_400).default(900),
});

/** An empty variable counts as unset. */
export function buildSettings() {
  const set = parseInput(variables, Object.fromEntries(Object.entries(process.env).filter(([, value]) => value)));
  return {
    allowLocalRepositories: set.JIGLINE_ALLOW_LOCAL_REPOSITORIES,
    repositoryBytes: set.JIGLINE_MAX_REPOSITORY_MIB * MIB,
    artifactBytes: set.JIGLINE_MAX_ARTIFACT_MIB * MIB,
    buildSeconds: set.JIGLINE_MAX_BUILD_SECONDS,
  };
}
