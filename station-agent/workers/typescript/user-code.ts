import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { own } from "../../../core/format/json.ts";
import { type BundleHost, PROVIDED_MODULES } from "../../../procedure/bundle-format.ts";
import * as sdk from "../../sdk/index.ts";
import type { ChildSettings, CodeTarget } from "../protocol.ts";
import { SourcePositions } from "./source-positions.ts";

export type UserFunction = (...args: unknown[]) => unknown;

/** The procedure's bundle, loaded into this process. */
export class UserCode {
  readonly positions: SourcePositions;
  private readonly bundleName: string;
  private readonly functions = new Map<string, UserFunction>();
  private modules?: Promise<BundleHost["modules"]>;

  constructor(private readonly settings: ChildSettings) {
    this.bundleName = path.join(settings.folder, "procedure.bundle.js");
    this.positions = new SourcePositions(settings.folder, this.bundleName, settings.bundle?.map ?? "{}");
    this.positions.rewriteStacks();
  }

  async load({ file, name }: CodeTarget): Promise<UserFunction> {
    const known = this.functions.get(`${file}:${name}`);
    if (known) return known;
    this.modules ??= this.evaluate();
    const loadModule = own(await this.modules, file);
    if (!loadModule) throw new Error(`${file} is not in the procedure's bundle. Build the procedure again.`);
    const found = exportOf(await loadModule(), file, name);
    this.functions.set(`${file}:${name}`, found);
    return found;
  }

  private async evaluate(): Promise<BundleHost["modules"]> {
    const { folder, bundle, debug } = this.settings;
    const host: BundleHost = { modules: {}, meta: (file) => placeOf(path.resolve(folder, file)) };
    const map =
      debug &&
      bundle &&
      `//# sourceMappingURL=data:application/json;base64,${Buffer.from(bundle.map).toString("base64")}`;
    // The bundle's first line is a comment or the bundler's own, so sharing it moves none of the user's positions.
    const source = `(async function (require, __jigline) {"use strict";${bundle?.code ?? ""}\n})\n${map ?? ""}`;
    const script = vm.runInThisContext(source, {
      filename: this.bundleName,
      importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    });
    await script(requireFor(this.bundleName), host);
    return host.modules;
  }
}

function placeOf(filename: string): ReturnType<BundleHost["meta"]> {
  return { url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename) };
}

/** `jigline` must be the worker's own copy, which knows the running phase. */
function requireFor(bundleName: string): (name: string) => unknown {
  const fromJigline = createRequire(import.meta.url);
  const fromProcedure = createRequire(bundleName);
  return (name) => {
    if (name === "jigline") return sdk;
    return PROVIDED_MODULES.includes(name) ? fromJigline(name) : fromProcedure(name);
  };
}

function exportOf(exports: Record<string, unknown>, file: string, name: string | undefined): UserFunction {
  const stem = path.parse(file).name;
  const functions = Object.keys(exports).filter((key) => typeof exports[key] === "function");
  // `power-on.ts` cannot export that very name, and `dmm.ts` holds the class `Dmm`.
  const loosely = (text: string): string => text.replace(/[-_]/g, "").toLowerCase();
  const wanted = name ? [name] : ["default", stem, functions.find((key) => loosely(key) === loosely(stem))];
  const chosen = wanted.find((key) => key !== undefined && functions.includes(key));
  if (chosen) return exports[chosen] as UserFunction;
  const missing = name ? `no function or class "${name}"` : `no default export, and none named "${stem}"`;
  const cure =
    functions.length > 0 ? `It exports ${functions.join(", ")}: write ${file}:${functions[0]}.` : "Export one.";
  throw new ReferenceError(`${file} has ${missing}. ${cure}`);
}
