import { pack, unpack } from "../packing.ts";
import type { PlugReply, PlugRequest } from "../protocol.ts";
import { type AnyGenerator, isGenerator } from "./open-plug.ts";
import { camelCase, placeKeywords, snakeCase } from "./python-calls.ts";

/** Serves calls, reads and streams on one plug. */
export class PlugMembers {
  private readonly streams = new Map<number, AnyGenerator>();
  private lastStream = 0;

  constructor(
    private readonly key: string,
    private readonly instance: object,
    private readonly isDriver: boolean,
  ) {}

  /** Each under its snake_case name too, unless that is another member. */
  methods(): string[] {
    const names = methodsOf(this.instance);
    return [...names, ...names.map(snakeCase).filter((name) => !(name in this.instance))];
  }

  async serve(request: PlugRequest): Promise<PlugReply> {
    if ("stream" in request) return request.op === "next" ? this.next(request.stream) : this.end(request.stream);
    const [owner, name] = this.locate(request.member);
    if (request.op === "set") {
      if (!Reflect.set(owner, name, unpack(request.value)))
        throw new TypeError(`${this.key}.${request.member} is read-only.`);
      return { kind: "value" };
    }
    const member = Reflect.get(owner, name);
    if (request.op === "get") return describe(await member);
    if (typeof member !== "function") throw new TypeError(`${this.key}.${request.member} is not a method.`);
    const keywords = unpack(request.kwargs ?? {}) as Record<string, unknown>;
    const result = await member.apply(
      owner,
      placeKeywords(member, unpack(request.args) as unknown[], keywords, this.isDriver),
    );
    if (!isGenerator(result))
      return { kind: "value", value: result === undefined || result === owner ? undefined : pack(result) };
    this.streams.set(++this.lastStream, result);
    return { kind: "stream", stream: this.lastStream };
  }

  async endStreams(): Promise<void> {
    for (const stream of [...this.streams.keys()]) await this.end(stream);
  }

  private async next(stream: number): Promise<PlugReply> {
    const item = await this.streams.get(stream)?.next();
    if (item && !item.done) return { kind: "value", value: pack(item.value) };
    this.streams.delete(stream);
    return { kind: "done" };
  }

  private async end(stream: number): Promise<PlugReply> {
    const generator = this.streams.get(stream);
    this.streams.delete(stream);
    await generator?.return?.(undefined);
    return { kind: "done" };
  }

  private locate(member: string): [owner: object, name: string] {
    const path = member.split(".");
    const last = path.pop() ?? "";
    const owner = path.reduce<object>(
      (holder, part) => Object(Reflect.get(holder, this.nameIn(holder, part))),
      this.instance,
    );
    return [owner, this.nameIn(owner, last)];
  }

  private nameIn(owner: object, wanted: string): string {
    const methods = (): string[] => methodsOf(owner);
    const name =
      [wanted, camelCase(wanted)].find(
        (candidate) => candidate in owner || Reflect.get(owner, candidate) !== undefined,
      ) ?? methods().find((method) => snakeCase(method) === wanted);
    if (name !== undefined) return name;
    const message = `The plug ${this.key} has no member "${wanted}". Its methods: ${methods().join(", ") || "none"}.`;
    // Python's `hasattr` and `getattr` go by this name.
    throw Object.assign(new TypeError(message), { name: "AttributeError" });
  }
}

function methodsOf(instance: object): string[] {
  const names = new Set<string>();
  for (let owner = instance; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor") names.add(name);
    }
  }
  return [...names];
}

/** Data is copied. An object with methods stays here, and the caller reaches into it. */
function describe(value: unknown): PlugReply {
  if (typeof value === "function") return { kind: "method" };
  const isData = typeof value !== "object" || value === null || Symbol.iterator in value || "toJSON" in value;
  return isData || methodsOf(value).length === 0 ? { kind: "value", value: pack(value) } : { kind: "object" };
}
