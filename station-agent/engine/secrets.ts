import { JiglineError } from "../../core/errors/error.ts";
import { isMap, type Json, type JsonObject, mapValues, own } from "../../core/format/json.ts";
import type { Plug } from "../../core/format/procedure.ts";

/** A value under such a key is masked even where nobody declared it a secret. */
const SECRET_KEY = /(^|_)(password|passphrase|secret|token|api_?key|private_?key)$/i;
const SHORTEST_UNDECLARED_SECRET = 4;

export interface ConfiguredPlugs {
  plugs: Plug[];
  /** Every value that must be masked. */
  secretValues: string[];
}

function overlay(base: JsonObject, changes: JsonObject | undefined): JsonObject {
  const merged = mapValues(changes ?? {}, (value, key) => {
    const under = own(base, key);
    return isMap(under) && isMap(value) && !secretName(under) && !secretName(value) ? overlay(under, value) : value;
  });
  return { ...base, ...merged };
}

function secretName(value: Json): string | undefined {
  return isMap(value) && Object.keys(value).length === 1 && typeof value.secret === "string" ? value.secret : undefined;
}

function unknownSecret(plug: Plug, name: string): JiglineError {
  return new JiglineError("unknown_secret", `The plug ${plug.key} needs the secret "${name}", which is not set.`, {
    argument: `secrets.${name}`,
    suggestion: `Add "${name}" under "secrets" in the station's station.yaml.`,
  });
}

/** Lays the station's config over each plug's, and puts the secrets in. */
export function configurePlugs(
  plugs: readonly Plug[],
  overrides: Readonly<Record<string, JsonObject>> = {},
  secrets: Readonly<Record<string, string>> = {},
): ConfiguredPlugs {
  const secretValues = Object.values(secrets);
  const configure = (plug: Plug): Plug => {
    const resolve = (value: Json, key = ""): Json => {
      const name = secretName(value);
      const secret = name === undefined ? undefined : own(secrets, name);
      if (secret !== undefined) return secret;
      if (name !== undefined) throw unknownSecret(plug, name);
      if (Array.isArray(value)) return value.map((item) => resolve(item, key));
      if (isMap(value)) return mapValues(value, resolve);
      const isText = typeof value === "string" && value.length >= SHORTEST_UNDECLARED_SECRET;
      if (isText && SECRET_KEY.test(key)) secretValues.push(value);
      return value;
    };
    return { ...plug, config: mapValues(overlay(plug.config, own(overrides, plug.key)), resolve) };
  };
  return { plugs: plugs.map(configure), secretValues };
}
