import { metadataProblem } from "../../core/prompts/metadata.ts";
import type { IdentityField, RunFields, Scalar, UnitFields } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";

/** Each write is checked where it is made. */
export type Metadata = Record<string, Scalar>;

/** Later phases and the record see what a phase writes here. */
export interface Unit {
  serial_number: string;
  part_number: string;
  revision_number: string | null;
  batch_number: string | null;
  /** Serial numbers by key, in any case. They can be changed, and not added. Null if the unit has none. */
  readonly sub_units: Record<string, string> | null;
  metadata: Metadata;
}

export interface Run extends Readonly<Omit<RunFields, "operated_by" | "metadata">> {
  operated_by: string | null;
  metadata: Metadata;
}

const IDENTITY_FIELDS: readonly string[] = ["serial_number", "part_number", "revision_number", "batch_number"];

export function createUnit(link: EngineLink, fields: UnitFields): Unit {
  const hasSubUnits = Object.keys(fields.sub_units ?? {}).length > 0;
  const unit = {
    ...Object.fromEntries(IDENTITY_FIELDS.map((field) => [field, fields[field as IdentityField] ?? null])),
    sub_units: hasSubUnits ? createSubUnits(link, { ...fields.sub_units }) : null,
    metadata: createMetadata(link, "unit", fields.metadata),
  };
  return guarded("unit", unit, IDENTITY_FIELDS, (field, value) =>
    link.report({ type: "identity", field: field as IdentityField, value }),
  ) as Unit;
}

export function createRun(link: EngineLink, fields: RunFields): Run {
  const run = {
    ...fields,
    operated_by: fields.operated_by ?? null,
    metadata: createMetadata(link, "run", fields.metadata),
  };
  return guarded("run", run, ["operated_by"], (_, value) => link.report({ type: "operated_by", value }));
}

/** Refuses a write that would otherwise be lost in silence, such as one to a misspelt field. */
function guarded<T extends { metadata: Metadata }>(
  name: string,
  target: T,
  writable: readonly string[],
  written: (field: string, value: string | null) => void,
): T {
  return new Proxy(target, {
    set(_, field: string, value) {
      if (field === "metadata") return Boolean(Object.assign(target.metadata, value));
      if (!writable.includes(field))
        throw new TypeError(`${name}.${field} cannot be set. ${writable.join(", ")} and metadata can.`);
      const text = value === null || value === undefined ? null : identifier(`${name}.${field}`, value);
      written(field, text);
      return Reflect.set(target, field, text);
    },
  });
}

function identifier(name: string, value: unknown): string {
  if (typeof value === "string" || typeof value === "number" || typeof value === "bigint") return String(value);
  throw new TypeError(`${name} must be text.${value instanceof Promise ? " Await the call that gives it." : ""}`);
}

function createSubUnits(link: EngineLink, serials: Record<string, string>): Record<string, string> {
  const find = (name: string | symbol): string | undefined =>
    Object.keys(serials).find((key) => key.toLowerCase() === String(name).toLowerCase());
  return new Proxy(serials, {
    get: (_, name) => Reflect.get(serials, find(name) ?? name),
    has: (_, name) => find(name) !== undefined,
    set(_, name: string, value) {
      const key = find(name);
      if (!key)
        throw new RangeError(`There is no sub-unit "${name}". The unit has ${Object.keys(serials).join(", ")}.`);
      serials[key] = identifier(`unit.sub_units.${key}`, value);
      link.report({ type: "sub_unit", key, serial_number: serials[key] });
      return true;
    },
  });
}

function createMetadata(link: EngineLink, of: "run" | "unit", initial: Metadata = {}): Metadata {
  return new Proxy(
    { ...initial },
    {
      set(entries, key: string, value) {
        const problem = metadataProblem(key, value, Object.keys(entries));
        if (problem) throw problem.kind === "type" ? new TypeError(problem.message) : new RangeError(problem.message);
        link.report({ type: "metadata", of, key, value });
        return Reflect.set(entries, key, value);
      },
      deleteProperty(entries, key: string) {
        link.report({ type: "metadata", of, key, value: null });
        return Reflect.deleteProperty(entries, key);
      },
    },
  );
}
