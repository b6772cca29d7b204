import path from "node:path";
import { mapValues } from "../../core/format/json.ts";
import { isNumericArray, isPlainObject, unpack } from "./packing.ts";
import type { Packed, PhaseReport } from "./protocol.ts";

const MIME_TYPES = new Map(
  Object.entries({
    ".bmp": "image/bmp",
    ".csv": "text/csv",
    ".gif": "image/gif",
    ".gz": "application/gzip",
    ".htm": "text/html",
    ".html": "text/html",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".log": "text/plain",
    ".md": "text/markdown",
    ".mp3": "audio/mpeg",
    ".mp4": "video/mp4",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".tif": "image/tiff",
    ".tiff": "image/tiff",
    ".tsv": "text/tab-separated-values",
    ".txt": "text/plain",
    ".wav": "audio/wav",
    ".webp": "image/webp",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
    ".zip": "application/zip",
  }),
);

/** A report from the wire, with its values in the forms that `PhaseReport` promises. */
export function readReport(packed: Packed): PhaseReport {
  const report = unpack(packed) as PhaseReport;
  switch (report.type) {
    case "value":
    case "aggregation":
      return { ...report, value: measured(report.value) };
    case "point":
      return { ...report, coordinates: report.coordinates.map(measured), value: measured(report.value) };
    case "axis":
      // Bytes on an axis are samples, and not text.
      return { ...report, data: Array.from(report.data, measured) };
    case "ui_value":
      return { ...report, value: plain(report.value, String) };
    case "ui_fields":
      return { ...report, fields: mapValues(report.fields, (field) => plain(field, String)) };
    case "limits":
      return { ...report, limits: mapValues(report.limits, (limit) => plain(limit, String)) };
    case "attachment":
      return { ...report, mimetype: report.mimetype || guessMimeType(report.name) };
    default:
      return report;
  }
}

export function measured(value: unknown): unknown {
  return plain(value, (integer) => integer);
}

function plain(value: unknown, tooLarge: (integer: bigint) => unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : tooLarge(value);
  if (typeof value !== "object") return value ?? null;
  if (Buffer.isBuffer(value)) return value.toString("hex");
  if (Array.isArray(value) || isNumericArray(value))
    return Array.from<unknown, unknown>(value, (item) => plain(item, tooLarge));
  return isPlainObject(value) ? mapValues(value, (item) => plain(item, tooLarge)) : value;
}

function guessMimeType(name: string): string {
  return MIME_TYPES.get(path.extname(name).toLowerCase()) ?? "application/octet-stream";
}
