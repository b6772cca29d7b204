import { JiglineError } from "../../../core/errors/error.ts";
import { isMap } from "../../../core/format/json.ts";
import { CodecError } from "./codec-error.ts";
import { forced } from "./computed.ts";
import { asFault, type PathStep } from "./fault.ts";
import { writeMessage } from "./message.ts";
import type { Fields, Limits, Node } from "./node.ts";
import { type TestValues, Writer } from "./writer.ts";

export interface VariantOptions {
  /** `all` (default) gives every combination of the test values; `each` changes one field at a time. */
  combine?: "all" | "each";
  /** Test values by dotted field path, in addition to or in place of those in the description. */
  values?: Record<string, TestValues>;
}

export interface Variant<Value> {
  /** The test values in this variant, by dotted field path. */
  changes: Fields;
  value: Value;
  bytes: Buffer;
}

interface Site {
  path: PathStep[];
  computed: boolean;
  values: TestValues | undefined;
}

type Change = [site: Site, value: unknown];

export function withTestValues(node: Node, values: TestValues): Node {
  return {
    ...node,
    write(output, value, scope) {
      output.survey?.found(node, values);
      return node.write(output, value, scope);
    },
  };
}

/** Lazy, so a generator of test values may be endless. */
export function* variantsOf(node: Node, base: unknown, limits: Limits, options: VariantOptions) {
  const sites = surveyed(node, base, limits);
  for (const [field, values] of Object.entries(options.values ?? {})) {
    sites.set(field, { computed: false, ...(sites.get(field) ?? { path: existingPath(base, field) }), values });
  }
  // A decoded message carries its lengths and checksums, which each variant needs afresh.
  const computed = [...sites.values()].filter((site) => site.computed);
  const cleared = computed.reduce((value, { path }) => replaced(value, path, undefined), base);
  const varied = [...sites.values()].filter((site) => site.values);
  for (const changes of options.combine === "each" ? oneAtATime(varied) : combinations(varied)) {
    const value = changes.reduce((sofar, change) => applied(sofar, change), cleared);
    const named = Object.fromEntries(changes.map(([{ path }, each]) => [path.join("."), each]));
    yield { changes: named, value, bytes: writeMessage(node, value, limits) } satisfies Variant<unknown>;
  }
}

/** Encodes the base value once, to learn which fields it has. */
function surveyed(node: Node, base: unknown, limits: Limits): Map<string, Site> {
  const sites = new Map<string, Site>();
  const path: PathStep[] = [];
  const output = new Writer();
  output.reset(limits, false);
  output.survey = {
    path,
    found({ computed = false }, values) {
      const earlier = sites.get(path.join("."));
      sites.set(path.join("."), { path: [...path], computed, values: earlier?.values ?? values });
    },
  };
  try {
    node.write(output, base, undefined);
  } catch (error) {
    throw new CodecError(asFault(error, "invalid_value"));
  }
  return sites;
}

function existingPath(base: unknown, field: string): PathStep[] {
  const path = field.split(".");
  let value = base;
  for (const step of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, step)) {
      throw new JiglineError("invalid_argument", `Test values are given for "${field}", which the base value lacks.`, {
        argument: field,
        suggestion: "Name a field by its dotted path, and give it a value in the base message.",
      });
    }
    value = (value as Fields)[step];
  }
  return path;
}

function valuesOf({ values = [] }: Site): Iterable<unknown> {
  return typeof values === "function" ? values() : values;
}

function* oneAtATime(sites: Site[]): Generator<Change[]> {
  for (const site of sites) for (const value of valuesOf(site)) yield [[site, value]];
}

function* combinations([first, ...rest]: Site[]): Generator<Change[]> {
  if (!first) return yield [];
  for (const value of valuesOf(first)) for (const others of combinations(rest)) yield [[first, value], ...others];
}

function applied(message: unknown, [{ path, computed }, value]: Change): unknown {
  return replaced(message, path, computed && typeof value === "number" ? forced(value) : value);
}

function replaced(container: unknown, [step, ...inner]: PathStep[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(container)) {
    const index = Number(step);
    return index < container.length ? container.with(index, replaced(container[index], inner, value)) : container;
  }
  const fields = isMap(container) ? container : {};
  return { ...fields, [step]: replaced(fields[step], inner, value) };
}
