import { isMap } from "../json.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path, Problems } from "../problems.ts";
import type { Driver } from "../procedure.ts";
import { DRIVER_CONFIGS } from "../schema/driver-schema.ts";

const isSecret = (value: unknown): boolean => isMap(value) && Object.keys(value).join() === "secret";

function secretPaths(value: unknown, path: Path): Path[] {
  if (isSecret(value)) return [path];
  return isMap(value) ? Object.entries(value).flatMap(([key, inner]) => secretPaths(inner, [...path, key])) : [];
}

/** Checks the keys that are there. The station may add others, and gives each `{secret: NAME}` its value. */
export function checkDriverConfig(driver: Driver, config: unknown, path: Path, problems: Problems): void {
  const secrets = secretPaths(config, path);
  const isInSecret = (at: Path) => secrets.some((secret) => secret.every((step, index) => step === at[index]));
  problems.under({ ignore: (problem) => problem.code !== "unknown_key" && isInSecret(problem.path) }, () =>
    parseLeniently(DRIVER_CONFIGS[driver], config, path, problems),
  );
}
