import { isMap } from "../../../core/format/json.ts";
import { definitionError } from "../wire/fault.ts";
import type { Limits } from "../wire/node.ts";
import { watchingSource } from "../wire/unroll.ts";
import type { ReadResult, TypeFunctions } from "./custom-type.ts";
import type { Protocol } from "./definitions.ts";
import { ProtoDef, type TypeSource } from "./protodef.ts";

type SizeOfContext = Record<string, TypeFunctions[2]>;
type WriteContext = Record<string, (value: unknown, buffer: Buffer, offset: number) => number>;
type ReadContext = Record<string, (buffer: Buffer, offset: number) => ReadResult>;

/** Custom types in the form that ProtoDef's own compiler takes: `[kind, function]` by name, for each direction. */
export type CompilerTypes = Record<"Read" | "Write" | "SizeOf", Record<string, readonly unknown[]>>;

/** A protocol whose types are all built and checked. */
export class CompiledProtodef extends ProtoDef {
  readonly sizeOfCtx: SizeOfContext;
  readonly writeCtx: WriteContext;
  readonly readCtx: ReadContext;

  /** Each context holds one function for each type, by its name. */
  constructor(sizeOfCtx: SizeOfContext, writeCtx: WriteContext, readCtx: ReadContext, limits?: Partial<Limits>) {
    super(false, limits);
    this.sizeOfCtx = sizeOfCtx;
    this.writeCtx = writeCtx;
    this.readCtx = readCtx;
    for (const [name, read] of Object.entries(readCtx))
      this.registry.define(name, [read, writeCtx[name], sizeOfCtx[name]]);
  }
}

/** Collects types in any order, and checks them together. It uses the same engine as `ProtoDef`, and is as fast. */
export class ProtoDefCompiler {
  private readonly draft: ProtoDef;

  constructor(limits?: Partial<Limits>) {
    this.draft = new ProtoDef(false, limits);
  }

  addTypes(types: Record<string, TypeSource> | CompilerTypes): void {
    this.draft.addTypes(isCompilerTypes(types) ? joined(types) : types);
  }

  addTypesToCompile(types: Record<string, TypeSource>): void {
    this.draft.addTypes(types);
  }

  addProtocol(protocol: Protocol, path: readonly string[] = []): void {
    this.draft.addProtocol(protocol, path);
  }

  addVariable(name: string, value: unknown): void {
    this.draft.setVariable(name, value);
  }

  /** `printCode` prints the source that is generated for the containers. */
  compileProtoDefSync({ printCode = false }: { printCode?: boolean } = {}): CompiledProtodef {
    const { definitions, variables } = this.draft.registry;
    const compiled = new CompiledProtodef(
      Object.create(null),
      Object.create(null),
      Object.create(null),
      this.draft.limits,
    );
    for (const [name, value] of variables) compiled.setVariable(name, value);
    for (const [name, definition] of definitions) {
      compiled.registry.define(name, definition);
      compiled.sizeOfCtx[name] = (value) => compiled.sizeOf(value, name);
      compiled.writeCtx[name] = (value, buffer, offset) => compiled.write(value, buffer, offset, name);
      compiled.readCtx[name] = (buffer, offset) => compiled.read(buffer, offset, name);
    }
    function checkAll(): void {
      for (const name of definitions.keys()) compiled.registry.check(name);
    }
    if (printCode) watchingSource(console.log, checkAll);
    else checkAll();
    return compiled;
  }
}

function isCompilerTypes(types: Record<string, unknown>): types is CompilerTypes {
  return [types.Read, types.Write, types.SizeOf].every((group) => isMap(group) && !("node" in group));
}

function joined({ Read, Write, SizeOf }: CompilerTypes): Record<string, TypeSource> {
  const entries = Object.keys(Read).map((name) => {
    const parts = [Read[name], Write[name], SizeOf[name]];
    if (parts.some((part) => part?.[0] === "parametrizable")) {
      throw definitionError(
        `The type "${name}" is "parametrizable": it builds source code from a protocol, which Jigline never runs.`,
        'Make it "native". Its functions are then given the arguments of each use.',
      );
    }
    return [name, parts.map((part) => part?.[1])];
  });
  return Object.fromEntries(entries);
}
