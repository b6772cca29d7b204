import path from "node:path";
import { sizeMeter } from "../../core/deployments/limits.ts";
import { ARTIFACT_FORMAT_VERSION, type ArtifactFile, type Manifest } from "../../core/deployments/manifest.ts";
import { codeRefsOf } from "../../core/format/walk.ts";
import type { ProcedureBundle } from "../bundle-format.ts";
import { resolveFile } from "../check-references.ts";
import { type ListedFile, pathFrom } from "../list-files.ts";
import type { LoadedProcedure } from "../load.ts";
import { type ArchiveEntry, contentOf, tarOf } from "./archive.ts";
import { sha256Of } from "./digest.ts";
import { BUNDLE_FILE, MANIFEST_FILE, SOURCE_FOLDER } from "./layout.ts";
import { outlineOf } from "./outline.ts";

export interface ArtifactParts extends Pick<Manifest, "platform" | "python_version"> {
  root: string;
  loaded: LoadedProcedure;
  sources: readonly ListedFile[];
  bundle: ProcedureBundle | undefined;
  /** Their paths start with the wheels' folder. */
  wheels: readonly ListedFile[];
  maxBytes: number;
}

function jsonEntry(name: string, value: object): ArchiveEntry {
  const source = Buffer.from(JSON.stringify(value));
  return { path: name, size: source.length, executable: false, source };
}

async function describe(entries: readonly ArchiveEntry[], maxBytes: number): Promise<ArtifactFile[]> {
  const count = sizeMeter("The artifact", maxBytes);
  for (const { size } of entries) count(size);
  const files: ArtifactFile[] = [];
  for (const entry of entries) {
    const { source: _, ...file } = entry;
    files.push({ ...file, sha256: await sha256Of(contentOf(entry)) });
  }
  return files;
}

/** The bytes depend on nothing but the parts' paths and contents. */
export async function packArtifact(
  parts: ArtifactParts,
): Promise<{ manifest: Manifest; bytes: AsyncIterable<Buffer> }> {
  const { root, loaded, sources, bundle, wheels, platform, python_version } = parts;
  const inSource = (file: string): string => path.posix.join(SOURCE_FOLDER, file);
  const entries = [
    ...(bundle ? [jsonEntry(BUNDLE_FILE, bundle)] : []),
    ...sources.map((file) => ({ ...file, path: inSource(file.path) })),
    ...wheels.map((wheel) => ({ ...wheel, executable: false })),
  ];
  const files = await describe(entries, parts.maxBytes);
  const digests = new Map(files.map((file) => [file.path, file.sha256]));
  const digestOf = (file: string) => digests.get(inSource(pathFrom(root, resolveFile(loaded.folder, file))));
  const manifest: Manifest = {
    format_version: ARTIFACT_FORMAT_VERSION,
    entry: pathFrom(root, loaded.file),
    languages: [...new Set(codeRefsOf(loaded.procedure).map(({ language }) => language))].sort(),
    platform,
    python_version,
    outline: outlineOf(loaded.procedure, ({ file }) => digestOf(file)),
    files,
  };
  return { manifest, bytes: tarOf([jsonEntry(MANIFEST_FILE, manifest), ...entries]) };
}
