import type { UserFunction } from "./user-code.ts";

export interface OpenPlug {
  instance: object;
  /** The clean-up steps, in order. Each runs even if one before it throws. */
  cleanUp: (() => unknown)[];
}

export type AnyGenerator = Generator<unknown> | AsyncGenerator<unknown>;

export function isGenerator(value: unknown): value is AnyGenerator {
  const iterable =
    typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
  return iterable && "next" in value && typeof value.next === "function";
}

/** A class is constructed, and any other function called. */
export function construct(source: UserFunction, argument: object): unknown {
  const isClass = /^class\b/.test(Function.prototype.toString.call(source));
  return isClass ? Reflect.construct(source, [argument]) : source(argument);
}

/** Takes what the constructor, factory or generator gave, and finds how it is closed. */
export async function adopt(made: unknown): Promise<OpenPlug & { setUp(): unknown }> {
  if (!isGenerator(made)) {
    const instance = asPlug(made);
    return { instance, setUp: () => callHook(instance, "setUp"), cleanUp: hooksOf(instance) };
  }
  const { done, value } = await made.next();
  if (done) throw new TypeError("The plug's generator ended without yielding. It must yield the plug once.");
  const resume = async (): Promise<void> => {
    if (!(await made.next()).done) throw new TypeError("The plug's generator yielded twice. It must yield once.");
  };
  // The generator owns what it yields, so no hook of that is called.
  return { instance: asPlug(value ?? {}), setUp: () => {}, cleanUp: [resume] };
}

function asPlug(value: unknown): object {
  if (typeof value === "object" && value !== null) return value;
  throw new TypeError("A plug must be a class, or a function or generator that gives an object.");
}

/** Each hook runs once, even where one is the other under a second name, or calls it. */
function hooksOf(instance: object): (() => unknown)[] {
  const disposal = Symbol.asyncDispose in instance ? Symbol.asyncDispose : Symbol.dispose;
  const names = ["tearDown", disposal].filter((name) => typeof Reflect.get(instance, name) === "function");
  const results = new Map<unknown, unknown>();
  const guard = (name: PropertyKey): void => {
    const hook = Reflect.get(instance, name);
    const once = (): unknown => {
      if (!results.has(hook)) results.set(hook, undefined).set(hook, hook.call(instance));
      return results.get(hook);
    };
    Reflect.defineProperty(instance, name, { value: once, configurable: true });
  };
  return [() => names.forEach(guard), ...names.map((name) => () => callHook(instance, name))];
}

function callHook(instance: object, name: PropertyKey): unknown {
  const hook = Reflect.get(instance, name);
  return typeof hook === "function" ? hook.call(instance) : undefined;
}
