import type { Attach } from "./attach.ts";
import type { Run, Unit } from "./identity.ts";
import type { Log } from "./log.ts";
import type { Step } from "./steps.ts";
import type { Tasks } from "./tasks.ts";

/**
 * `jigline types` fills this in from procedure.yaml, with `phases: {KEY: {measurements, ui, row}}`,
 * `plugs: {KEY: class}` and `parameters`. Until then, every name is allowed.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface ProcedureTypes {}

/** A value of which the compiler knows nothing, such as the result of a Python plug. It is what `JSON.parse` gives. */
export type Unchecked = ReturnType<typeof JSON.parse>;

/** A plug whose class the compiler cannot see. */
export type UntypedPlug = { readonly [member: string]: Unchecked };

type Samples = ArrayLike<number> | ArrayLike<bigint> | readonly string[];
type Recordable = number | bigint | string | boolean | null | undefined | (object & { then?: never });

/** A single value. It reads back as whatever was assigned. */
export type MeasuredValue = Recordable;
export type DisplayValue = Recordable;
/** The operator's answer, once submitted. */
export type Input<T> = Promise<T>;

export type Aggregations = Record<string, MeasuredValue>;
/** Once assigned, an axis has `aggregations`. */
export type Axis = Samples & { aggregations?: Aggregations };

export interface Series<YKey extends string = string> {
  x_axis: Axis;
  y_axis: Record<YKey, Axis>;
  aggregations: Aggregations;
}

/** A measurement with `dimensions`. */
export interface Points {
  set(coordinates: number | string | readonly (number | string)[], value: MeasuredValue): void;
  aggregations: Aggregations;
}

/** The shorthand keys of a measurement in procedure.yaml. */
export interface Limits {
  min?: number;
  max?: number;
  marginal_min?: number;
  marginal_max?: number;
  nominal?: number;
  tolerance?: number | string;
  equals?: unknown;
  matches?: string;
}

export interface PhaseControl<Measurement extends string = string> {
  readonly key: string;
  readonly name: string;
  /** These four end the function. The decision stands even if a `catch` swallows it. */
  fail(why?: string): never;
  skip(why?: string): never;
  retry(why?: string): never;
  /** Fails the phase and goes to teardown. */
  stop(why?: string): never;
  /** Sets limits that are known only at run time. */
  limits(measurement: Measurement, limits: Limits): void;
  /** Sets aggregations of a measurement, or of one of its y axes, by type. */
  aggregate(measurement: Measurement, values: Aggregations, yAxis?: string): void;
}

export interface UiControl<Key extends string = string> {
  /** Changes fields of a component, such as `label` or `options`. Null clears one. */
  set(key: Key, fields: Record<string, unknown>): void;
  /** Asks something that the YAML does not declare, and gives the answers by key. */
  ask(components: object | readonly object[]): Promise<Record<string, Unchecked>>;
}

type Called<Result> = Result extends Generator<infer Item> | AsyncGenerator<infer Item>
  ? AsyncIterable<Item> & Promise<AsyncIterable<Item>>
  : Promise<Awaited<Result>>;

/** A plug as a phase sees it: every call and every read is awaited. */
export type Remote<Plug> = string extends keyof Plug
  ? UntypedPlug
  : {
      readonly [Member in keyof Plug]: Plug[Member] extends (...args: infer Args) => infer Result
        ? (...args: Args) => Called<Result>
        : PromiseLike<Awaited<Plug[Member]>> & (Plug[Member] extends object ? Remote<Plug[Member]> : unknown);
    };

/** What a plug's constructor gets beside its `config` and the plugs that it `uses`. */
export interface PlugServices {
  tasks: Tasks;
  log: Log;
}

type Opened<Source> = Source extends abstract new (
  ...args: never[]
) => infer Instance
  ? Instance
  : Source extends (...args: never[]) => infer Made
    ? Made extends Generator<infer Yielded> | AsyncGenerator<infer Yielded>
      ? Yielded
      : Awaited<Made>
    : Source;

type Field<Owner, Name extends PropertyKey, Otherwise> = Owner extends Record<Name, infer Type> ? Type : Otherwise;
type Anything = Record<string, Unchecked>;
type Phases = Field<ProcedureTypes, "phases", Anything>;
type Plugs = Field<ProcedureTypes, "plugs", Record<never, never>>;
type MeasurementsOf<Key extends keyof Phases> = Field<Phases[Key], "measurements", Record<never, never>>;
type ReadBack<Measurements> = { readonly [Key in keyof Measurements]: Unchecked };

export type Finished<Measurements = Anything> = ReadBack<Measurements> & {
  readonly outcome: "pass" | "fail" | "error" | "timeout" | "stop" | "skip";
  readonly duration_ms: number;
  readonly measurements: ReadBack<Measurements>;
  readonly aggregations: ReadBack<Measurements>;
  /** The object that the phase returned. */
  readonly result: Unchecked;
};

interface Fixed<Measurements, Ui> {
  phase: PhaseControl<keyof Measurements & string>;
  run: Run;
  unit: Unit;
  measurements: Measurements;
  ui: UiControl<keyof Ui & string> & Ui;
  log: Log;
  attach: Attach;
}

interface Yielding<Row> {
  step: Step;
  tasks: Tasks;
  parameters: Readonly<Field<ProcedureTypes, "parameters", Anything>>;
  row: Row;
  /** Aborted when the phase is asked to stop. */
  signal: AbortSignal;
}

type Over<First, Second> = First & Omit<Second, keyof First>;

type TypedContext<Key extends keyof Phases> = Over<
  Fixed<MeasurementsOf<Key>, Field<Phases[Key], "ui", Record<never, never>>>,
  Over<
    { [Plug in keyof Plugs]: Remote<Opened<Plugs[Plug]>> },
    Over<
      { [Other in Exclude<keyof Phases, Key>]: Finished<MeasurementsOf<Other>> },
      Yielding<Field<Phases[Key], "row", Unchecked>>
    >
  >
>;

export type UntypedContext = Fixed<Anything, Anything> & Yielding<Unchecked> & Anything;

/** The one argument of a phase function: `Context<"measure">` for the phase with that key. */
export type Context<Key extends keyof Phases = never> = string extends keyof Phases
  ? UntypedContext
  : [Key] extends [never]
    ? UntypedContext
    : TypedContext<Key>;
