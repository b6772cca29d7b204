import { isNumericArray, isPlainObject } from "../workers/packing.ts";
import type { AxisName, PhaseReport } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";
import type { InPlaceEdits } from "./in-place-edits.ts";

/** `measurements`: every assignment is sent at once. Reading a key that has no value gives the builder of a series. */
export function createMeasurements(link: EngineLink, edits: InPlaceEdits): Record<string, unknown> {
  const builders = new Map<string, SeriesBuilder>();
  return new Proxy(Object.create(null) as Record<string, unknown>, {
    get(values, key) {
      if (typeof key === "symbol" || key in values || key === "then" || key === "toJSON")
        return edits.handOut(Reflect.get(values, key));
      const builder = builders.get(key) ?? Object.seal(new SeriesBuilder(link, key, edits));
      builders.set(key, builder);
      return builder;
    },
    set(values, key: string, value) {
      link.report({ type: "value", key, value });
      const kept = isList(value) ? withAggregations(value, aggregationsOf(link, key)) : ownCopy(value);
      edits.hold(kept, values[key], () => resend(link, { type: "value", key, value: kept }, kept));
      values[key] = kept;
      return true;
    },
  });
}

/** So that two measurements which were given one object do not change together. */
function ownCopy(value: unknown): unknown {
  return isPlainObject(value) ? { ...value } : value;
}

/** The engine drops the aggregations of a value that is replaced, so they are sent again after it. */
function resend(link: EngineLink, report: PhaseReport, kept: unknown): void {
  link.report(report);
  const aggregations = isList(kept) ? Reflect.get(kept, "aggregations") : {};
  Object.assign(aggregations, { ...aggregations });
}

class SeriesBuilder {
  readonly #link: EngineLink;
  readonly #key: string;
  readonly #edits: InPlaceEdits;
  readonly #y: Record<string, unknown>;
  readonly #aggregations: Record<string, unknown>;
  #x?: unknown;

  constructor(link: EngineLink, key: string, edits: InPlaceEdits) {
    this.#edits = edits;
    this.#link = link;
    this.#key = key;
    this.#aggregations = aggregationsOf(link, key);
    this.#y = new Proxy(Object.create(null), {
      get: (axes, name) => edits.handOut(axes[name]),
      set: (axes, name: string, data) => Reflect.set(axes, name, this.#record({ y: name }, data, axes[name])),
    });
  }

  get x_axis(): unknown {
    return this.#edits.handOut(this.#x);
  }

  set x_axis(data: unknown) {
    this.#x = this.#record("x", data, this.#x);
  }

  get y_axis(): Record<string, unknown> {
    return this.#y;
  }

  set y_axis(axes: Record<string, unknown>) {
    if (isList(axes)) throw new TypeError(`Name the axis: measurements.${this.#key}.y_axis.voltage = values.`);
    Object.assign(this.#y, axes);
  }

  get aggregations(): Record<string, unknown> {
    return this.#aggregations;
  }

  set aggregations(values: Record<string, unknown>) {
    Object.assign(this.#aggregations, values);
  }

  set(coordinates: unknown, value: unknown): void {
    this.#link.report({ type: "point", key: this.#key, coordinates: [coordinates].flat(), value });
  }

  /** Arithmetic on a measurement that was never set would otherwise give NaN or "[object Object]". */
  [Symbol.toPrimitive](): never {
    throw new TypeError(`measurements.${this.#key} has no value yet.`);
  }

  toJSON(): never {
    return this[Symbol.toPrimitive]();
  }

  #record(axis: AxisName, data: unknown, replaced: unknown): unknown {
    if (!isList(data)) throw new TypeError(`An axis of measurements.${this.#key} must be an array or a typed array.`);
    const report = { type: "axis", key: this.#key, axis, data } as const;
    this.#link.report(report);
    const kept = withAggregations(data, aggregationsOf(this.#link, this.#key, axis));
    this.#edits.hold(kept, replaced, () => resend(this.#link, { ...report, data: kept }, kept));
    return kept;
  }
}

/** A typed array is read like any other. */
function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) || isNumericArray(value);
}

/** A copy of `list` that also has `aggregations`, hidden from comparison and JSON. */
export function withAggregations(list: readonly unknown[], aggregations: Record<string, unknown>): unknown[] {
  const set = (values: object): void => void Object.assign(aggregations, values);
  return Object.defineProperty(list.slice(), "aggregations", { get: () => aggregations, set });
}

export function aggregationsOf(link: EngineLink, key: string, axis?: AxisName): Record<string, unknown> {
  return new Proxy(Object.create(null), {
    set(values, name: string, value) {
      link.report({ type: "aggregation", key, axis, name, value });
      return Reflect.set(values, name, value);
    },
  });
}
