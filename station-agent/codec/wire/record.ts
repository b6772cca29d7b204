import { isMap } from "../../../core/format/json.ts";
import { definitionError, expected, invalidBytes, quote, within } from "./fault.ts";
import { lookedUpLength } from "./lengths.ts";
import { ANONYMOUS, type Fields, type Node, type Scope } from "./node.ts";
import type { Reader } from "./reader.ts";
import { regionNode } from "./region.ts";
import { unroll } from "./unroll.ts";
import type { Writer } from "./writer.ts";

export interface Member {
  /** Absent for an anonymous member, whose own fields join the record's. */
  name: string | undefined;
  node: Node;
}

export function recordNode(label: string, described: Member[]): Node {
  const declared = declaredFields(described);
  const members = described.map((member, index) => linked(member, index, described));

  function scopeOf(value: Fields, up: Scope | undefined, start: number): Scope {
    return { value, up, start, declared, marks: undefined };
  }

  /** Field by field, for a dump or an interrupted stream. */
  function readInSteps(input: Reader, up: Scope | undefined): Fields {
    const start = input.position;
    const progress = input.resume(members);
    if (!progress) input.spend(1);
    const scope = (progress?.partial as Scope | undefined) ?? scopeOf({}, up, start);
    for (let index = progress?.index ?? 0; index < members.length; index++) {
      const { name, node } = members[index] as Member;
      const { position } = input;
      try {
        const value = input.trace ? input.trace.read(name, node, input, scope) : node.read(input, scope);
        if (name === undefined) merge(scope.value, value);
        else if (!node.valueless) scope.value[name] = value;
      } catch (error) {
        input.suspended?.push({ owner: members, start, position, index, partial: scope });
        throw within(name, error, "invalid_bytes");
      }
    }
    return scope.value;
  }

  function writeInSteps(output: Writer, value: unknown, up: Scope | undefined): unknown {
    if (!isMap(value)) throw notAnObject(value);
    const scope = scopeOf(value, up, output.position);
    for (const { name, node } of members) {
      try {
        if (name !== undefined) output.survey?.path.push(name);
        const written = node.write(output, name === undefined ? scope.value : value[name], scope);
        if (written !== undefined) note(scope, name, written);
        if (name !== undefined) output.survey?.path.pop();
      } catch (error) {
        throw within(name, error, "invalid_value");
      }
    }
    return scope.value === value ? undefined : scope.value;
  }

  const sizes = members.map(({ node }) => node.size);
  const size = sizes.includes(undefined) ? undefined : sizes.reduce((sum: number, each) => sum + (each ?? 0), 0);
  const steps = { readInSteps, writeInSteps, scopeOf, merge, note, within, isMap };
  return { label, size, ...(unroll(members, steps) ?? { read: readInSteps, write: writeInSteps }) };
}

const notAnObject = (value: unknown) => expected("an object", value);

function merge(fields: Fields, anonymous: unknown): void {
  if (isMap(anonymous) && !ArrayBuffer.isView(anonymous)) Object.assign(fields, anonymous);
  else if (anonymous !== undefined)
    throw invalidBytes(`an anonymous field gave ${quote(anonymous)}, which needs a name`);
}

/** Lets later fields see a computed value, without changing the caller's object. */
function note(scope: Scope, name: string | undefined, written: unknown): void {
  if (name !== undefined) scope.value = { ...scope.value, [name]: written };
  else if (isMap(written)) scope.value = written;
}

export function requireSafeName(name: string): void {
  if (name === "") throw definitionError("A field has an empty name.", "Name it.");
  if (name === "__proto__") throw definitionError('"__proto__" cannot name a field.', "Give the field another name.");
}

function declaredFields(members: Member[]): Map<string, Node> {
  const declared = new Map<string, Node>();
  for (const { name, node } of members) {
    if (name === undefined) {
      declared.set(ANONYMOUS, node);
      continue;
    }
    requireSafeName(name);
    if (declared.has(name)) throw definitionError(`Two fields are named "${name}".`, "Rename one of them.");
    if (node.coversFrom !== undefined && !declared.has(node.coversFrom)) {
      throw definitionError(`The checksum "${name}" begins at "${node.coversFrom}", which is no earlier field.`);
    }
    declared.set(name, node);
  }
  return declared;
}

/** Ties a member to the length field that measures it, and to any checksum that begins at it. */
function linked({ name, node }: Member, index: number, members: Member[]): Member {
  const target = node.measures?.field;
  if (target !== undefined && !members.slice(index + 1).some((later) => later.name === target)) {
    throw definitionError(`"${name}" is the length of "${target}", which is no later field of its record.`);
  }
  if (name === undefined) return { name, node };
  const lengthField = members.find((other) => other.node.measures?.field === name);
  const bounded = lengthField ? boundedBy(lengthField, node) : node;
  return { name, node: members.some((other) => other.node.coversFrom === name) ? marked(name, bounded) : bounded };
}

function boundedBy({ name = "", node }: Member, content: Node): Node {
  const adjust = node.measures?.adjust ?? 0;
  const length = lookedUpLength((scope) => Number(scope?.value[name]) - adjust, `"${name}"`);
  return regionNode(length, content);
}

function marked(name: string, node: Node): Node {
  function mark(scope: Scope | undefined, position: number): void {
    if (scope) scope.marks = (scope.marks ?? new Map()).set(name, position);
  }
  return {
    ...node,
    read(input, scope) {
      mark(scope, input.position);
      return node.read(input, scope);
    },
    write(output, value, scope) {
      mark(scope, output.position);
      return node.write(output, value, scope);
    },
  };
}
