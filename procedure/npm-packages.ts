import fs from "node:fs";
import path from "node:path";

/** `@scope/name` of `@scope/name/file.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The folder in which Node would find a package that is imported from the folder `from`. */
export function packageHome(name: string, from: string): string | undefined {
  const home = path.join(from, "node_modules", name);
  if (fs.existsSync(home)) return home;
  return path.dirname(from) === from ? undefined : packageHome(name, path.dirname(from));
}

export function hasNativeAddon(home: string): boolean {
  if (!fs.statSync(home).isDirectory()) return false;
  return fs.readdirSync(home).some((name) => name === "binding.gyp" || name === "prebuilds" || name.endsWith(".node"));
}
