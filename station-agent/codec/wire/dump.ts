import { plural } from "../../../core/display/plural.ts";
import { isMap } from "../../../core/format/json.ts";
import { type PathStep, quote } from "./fault.ts";
import { pathOf, type Span } from "./trace.ts";

/** One line of the annotated dump. */
export interface DumpRow {
  /** In bytes. */
  offset: number;
  /** For a bit field: its first bit in that byte, 7 being the top one. */
  bit?: number;
  /** Spaced hex; for a bit field, its bits. A record or array has only its own, such as a length prefix. */
  bytes: string;
  path: PathStep[];
  /** The path joined by dots. */
  field: string;
  type: string;
  /** As shown. Empty for a record, and for a field that could not be decoded. */
  value: string;
}

const BYTES_A_LINE = 8;
const SHOWN_OF_A_FAULT = 32;

export function spacedHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** `failedAt` is how far a failed decoding had read. */
export function dumpRows(spans: Span[], bytes: Buffer, failedAt?: number): DumpRow[] {
  return spans.flatMap((span, index) => {
    const next = spans[index + 1];
    const child = next?.parent === span ? next : undefined;
    const row = rowOf(span, child, bytes, failedAt);
    const saysNothing = span.step === undefined && row.bytes === "" && (child ?? span.parent) !== undefined;
    return span.node.hidden || saysNothing ? [] : [row];
  });
}

function rowOf(span: Span, child: Span | undefined, bytes: Buffer, failedAt: number | undefined): DumpRow {
  const { node, start } = span;
  const path = pathOf(span);
  const described = { path, field: path.join("."), type: node.label, value: shown(span, child !== undefined) };
  if (node.bits !== undefined) {
    const bit = span.lowBitFirst ? start % 8 : 7 - (start % 8);
    return { offset: Math.floor(start / 8), bit, bytes: child ? "" : bitsOf(span, bytes), ...described };
  }
  const childStart = child && (child.node.bits === undefined ? child.start : Math.floor(child.start / 8));
  const end = childStart ?? span.end ?? Math.min(failedAt ?? start, start + SHOWN_OF_A_FAULT);
  return { offset: start, bytes: spacedHex(bytes.subarray(start, end)), ...described };
}

function bitsOf({ start, node, lowBitFirst }: Span, bytes: Buffer): string {
  const digits = Array.from({ length: node.bits ?? 0 }, (_, index) => {
    const at = start + index;
    return ((bytes[Math.floor(at / 8)] ?? 0) >> (lowBitFirst ? at % 8 : 7 - (at % 8))) & 1;
  });
  return `0b${(lowBitFirst ? digits.reverse() : digits).join("")}`;
}

function shown({ node, value, end }: Span, hasChildren: boolean): string {
  if (end === undefined || value === undefined) return "";
  if (node.show) return node.show(value);
  if (value instanceof Uint8Array) return plural(value.length, "byte");
  if (Array.isArray(value)) return plural(value.length, "item");
  if (hasChildren && isMap(value)) return "";
  return typeof value === "string" ? JSON.stringify(value) : quote(value);
}

/** Names and text come from files and devices, and must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** The table. `fault` is written under a marker beneath the last row. */
export function formatDump(rows: DumpRow[], fault?: string): string {
  const table = [["offset", "bytes", "field", "value"], ...rows.flatMap(linesOf)];
  const widthOf = (column: number): number =>
    table.reduce((most, line) => Math.max(most, line[column]?.length ?? 0), 0);
  const [offsets, bytes, fields] = [widthOf(0), widthOf(1), widthOf(2)];
  const lines = table.map(([offset = "", hex = "", field = "", value = ""]) =>
    `${offset.padStart(offsets)}  ${hex.padEnd(bytes)}  ${field.padEnd(fields)}  ${value}`.trimEnd(),
  );
  if (fault !== undefined) {
    const marker = "^".repeat(Math.max(2, rows.length > 0 ? (table.at(-1)?.[1]?.length ?? 0) : 0));
    lines.push(`${" ".repeat(offsets)}  ${marker} ${printable(fault)}`);
  }
  return lines.join("\n");
}

function linesOf(row: DumpRow): string[][] {
  const width = BYTES_A_LINE * 3;
  const described = [printable(row.field), printable(`${row.value} (${row.type})`.trimStart())];
  if (row.bit !== undefined) return [[`${row.offset}.${row.bit}`, row.bytes, ...described]];
  const lines = [[String(row.offset), row.bytes.slice(0, width).trimEnd() || "-", ...described]];
  for (let at = width; at < row.bytes.length; at += width) {
    lines.push([String(row.offset + at / 3), row.bytes.slice(at, at + width).trimEnd()]);
  }
  return lines;
}
