import type { Path } from "../problems.ts";
import type { CodeRef } from "../procedure.ts";
import type { WrittenCode } from "../schema/measurement-schema.ts";
import { type Context, refer } from "./context.ts";

const NAME = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

/** The colon of a Windows drive is not the one before the name. */
function split(written: string): { target: string; name?: string } {
  const text = written.replaceAll("\\", "/").replace(/^(\.\/)+/, "./");
  const colon = text.lastIndexOf(":");
  if (colon === -1 || text.includes("/", colon)) return { target: text };
  return { target: text.slice(0, colon).trim(), name: text.slice(colon + 1).trim() };
}

const tidy = (file: string) => file.replace(/^\.\//, "");

export function stemOf(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1).replace(/\.\w+$/, "");
}

function typescriptRef(written: string): CodeRef {
  const { target, name } = split(written);
  return { language: "typescript", file: tidy(/\.[cm]?[jt]sx?$/.test(target) ? target : `${target}.ts`), name };
}

function pythonRef(written: string, kind: "function" | "class"): CodeRef {
  const { target, name } = split(written);
  const isPath = target.includes("/") || target.endsWith(".py");
  const dotted = target.startsWith(".") ? `phases${target}` : target;
  const file = `${isPath ? tidy(target).replace(/\.py$/, "") : dotted.replaceAll(".", "/")}.py`;
  const mayBeInstalled = !isPath && name !== undefined && kind === "function";
  return { language: "python", file, name: name ?? stemOf(file), module: mayBeInstalled ? dotted : undefined };
}

/** The reference under `typescript` or `python` in the map at `path`, if it has one. */
export function buildCode(
  written: WrittenCode,
  path: Path,
  context: Context,
  kind: "function" | "class" = "function",
): CodeRef | undefined {
  const { typescript, python } = written;
  if (typescript && python) context.problems.error([...path, "python"], 'Give "typescript" or "python", not both.');
  const code = typescript ? typescriptRef(typescript) : python ? pythonRef(python, kind) : undefined;
  if (!code) return undefined;
  const where = [...path, code.language];
  if (code.name === undefined || NAME.test(code.name)) refer(context, { kind, code, path: where });
  else
    context.problems.error(where, `"${code.name}" cannot be the name of a ${kind}.`, {
      suggestion: "Write it as file:name.",
    });
  return code;
}

/** For a map that holds nothing but a reference, such as `run_if`. */
export function requireCode(written: WrittenCode | undefined, path: Path, context: Context): CodeRef | undefined {
  if (!written) return undefined;
  const code = buildCode(written, path, context);
  const wasFaulty = ["typescript", "python"].some((key) => context.problems.wasDropped([...path, key]));
  if (!code && !wasFaulty) context.problems.error(path, `"${path.at(-1)}" needs "typescript" or "python".`);
  return code;
}
