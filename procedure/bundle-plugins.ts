import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { type Loader, type OnLoadResult, type Plugin, transform } from "esbuild";
import { PROVIDED_MODULES } from "./bundle-format.ts";
import { escapesRoot } from "./files/read-bytes.ts";
import { hasNativeAddon, packageHome, packageNameOf } from "./npm-packages.ts";

export type SourceReader = (file: string, content: Uint8Array) => void;
export type NativeListener = (name: string, home: string) => void;

const AT_RUN_TIME = "run-time";
const LOADERS: Record<string, Loader> = {
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
};
const EMPTY_MAP = `data:application/json;base64,${btoa('{"version":3,"sources":[],"mappings":""}')}`;
const OWN_PLACE = /\bimport\.meta\b|\b__(dir|file)name\b/;

/** Leaves Node's modules, Jigline's and native addons to the `require` that the worker hands to the bundle. */
export function provideModules(onNativePackage: NativeListener | undefined): Plugin {
  return {
    name: "provide-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path: name, namespace, resolveDir }) => {
        if (namespace === AT_RUN_TIME) return { path: name, external: true };
        if (isBuiltin(name) || PROVIDED_MODULES.includes(name)) return { path: name, namespace: AT_RUN_TIME };
        const home = packageHome(packageNameOf(name), resolveDir);
        if (!home || !hasNativeAddon(home)) return undefined;
        onNativePackage?.(packageNameOf(name), home);
        return { path: name, namespace: AT_RUN_TIME };
      });
      bundler.onLoad({ filter: /./, namespace: AT_RUN_TIME }, ({ path: name }) => ({
        contents: `module.exports = require(${JSON.stringify(name)});`,
      }));
    },
  };
}

/** Reads every source, so that none comes from outside `root` and each still knows where it lies. */
export function loadSources(folder: string, root: string | undefined, onSource: SourceReader | undefined): Plugin {
  return {
    name: "load-sources",
    setup(bundler) {
      bundler.onLoad({ filter: /./, namespace: "file" }, async ({ path: file }): Promise<OnLoadResult | undefined> => {
        if (escapesRoot(file, root)) {
          return { errors: [{ text: "This import leads outside the repository. Move the file into it." }] };
        }
        const content = fs.readFileSync(file);
        onSource?.(file, content);
        const loader = LOADERS[path.extname(file)];
        if (!loader) return undefined;
        const source = decode(content);
        if (!OWN_PLACE.test(source)) return { contents: root ? withoutLinkedMap(source) : source, loader };
        const relative = path.relative(folder, file).replaceAll(path.sep, "/");
        // On a syntax error the plain source goes on, for the bundler to report with its position.
        return withOwnPlace(source, relative, loader).catch(() => ({ contents: source, loader }));
      });
    },
  };
}

/** esbuild would read the source map that a comment names, wherever it lies. The last such comment counts. */
function withoutLinkedMap(source: string): string {
  return source.includes("sourceMappingURL") ? `${source}\n//# sourceMappingURL=${EMPTY_MAP}` : source;
}

/** Windows editors and PowerShell's `>` save UTF-16. */
function decode(content: Buffer): string {
  return new TextDecoder(content[0] === 0xff && content[1] === 0xfe ? "utf-16le" : "utf-8").decode(content);
}

async function withOwnPlace(source: string, file: string, loader: Loader): Promise<OnLoadResult> {
  const { code } = await transform(source, {
    loader,
    sourcefile: path.posix.basename(file),
    sourcemap: "inline",
    sourcesContent: false,
    banner: `const __place = __jigline.meta(${JSON.stringify(file)});`,
    define: { "import.meta": "__place", __dirname: "__place.dirname", __filename: "__place.filename" },
  });
  return { contents: code.replace(/^#!.*/m, ""), loader: "js" };
}
