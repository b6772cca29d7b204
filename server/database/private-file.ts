import fs from "node:fs";
import type { z } from "zod";
import { JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";

const FORMAT_VERSION = 1;

/** Undefined if there is no such file. */
export function readPrivateFile<Schema extends z.ZodType>(file: string, schema: Schema): z.output<Schema> | undefined {
  let content: { format_version?: unknown };
  try {
    content = JSON.parse(fs.readFileSync(file, "utf8"));
    if (content.format_version === FORMAT_VERSION) return schema.parse(content);
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === "ENOENT") return undefined;
    // A parser's message would quote the secret.
    throw new JiglineError("file_unreadable", `Cannot read ${file}: ${code ? messageOf(error) : "it is damaged"}.`, {
      suggestion: "Run Jigline as the user who owns the data folder, or restore the folder from a backup.",
    });
  }
  throw new JiglineError("newer_format", `${file} has format ${content.format_version}, from a later release.`, {
    suggestion: "Upgrade Jigline.",
  });
}

/** Only its owner can read it, and a power cut leaves either the old file or the new. */
export function writePrivateFile(file: string, content: object): void {
  const draft = `${file}.new`;
  fs.writeFileSync(draft, JSON.stringify({ format_version: FORMAT_VERSION, ...content }), { mode: 0o600, flush: true });
  fs.renameSync(draft, file);
}
