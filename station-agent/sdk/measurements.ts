import { isNumericArray } from "../workers/packing.ts";
import type { AxisName } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";

/** `measurements`: every assignment is sent at once. Reading a key that has no value gives the builder of a series. */
export function createMeasurements(link: EngineLink): Record<string, unknown> {
  const builders = new Map<string, SeriesBuilder>();
  return new Proxy(Object.create(null) as Record<string, unknown>, {
    get(values, key) {
      if (typeof key === "symbol" || key in values || key === "then" || key === "toJSON")
        return Reflect.get(values, key);
      const builder = builders.get(key) ?? Object.seal(new SeriesBuilder(link, key));
      builders.set(key, builder);
      return builder;
    },
    set(values, key: string, value) {
      link.report({ type: "value", key, value });
      values[key] = isList(value) ? withAggregations(value, aggregationsOf(link, key)) : value;
      return true;
    },
  });
}

class SeriesBuilder {
  readonly #link: EngineLink;
  readonly #key: string;
  readonly #y: Record<string, unknown>;
  readonly #aggregations: Record<string, unknown>;
  #x?: unknown;

  constructor(link: EngineLink, key: string) {
    this.#link = link;
    this.#key = key;
    this.#aggregations = aggregationsOf(link, key);
    this.#y = new Proxy(Object.create(null), {
      set: (axes, name: string, data) => Reflect.set(axes, name, this.#record({ y: name }, data)),
    });
  }

  get x_axis(): unknown {
    return this.#x;
  }

  set x_axis(data: unknown) {
    this.#x = this.#record("x", data);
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

  #record(axis: AxisName, data: unknown): unknown {
    if (!isList(data)) throw new TypeError(`An axis of measurements.${this.#key} must be an array or a typed array.`);
    this.#link.report({ type: "axis", key: this.#key, axis, data });
    return withAggregations(data, aggregationsOf(this.#link, this.#key, axis));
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
