/** Lets Python call a TypeScript plug in its own manner: snake_case names and keyword arguments. */
import { type Parameter, parametersOf } from "./parameters.ts";

const OPTIONS_NAME = /^_?o$|opt|conf|setting|param|arg|kw|request|spec|fields/i;

export function camelCase(name: string): string {
  return name.replace(/(?<=[a-z0-9])_([a-z0-9])/g, (_, letter: string) => letter.toUpperCase());
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z0-9])([A-Z])/g, "_$1").toLowerCase();
}

/**
 * A keyword that names a parameter takes its place. The others make one options object, for the parameter that is
 * destructured or else the last one. `camelOptions` renames its keys; without it, only those that the method
 * destructures in camelCase are renamed.
 */
export function placeKeywords(
  method: object,
  args: unknown[],
  keywords: Record<string, unknown>,
  camelOptions: boolean,
): unknown[] {
  if (Object.keys(keywords).length === 0) return args;
  const parameters = parametersOf(method);
  const placed = [...args];
  const options: [string, unknown][] = [];
  for (const [keyword, value] of Object.entries(keywords)) {
    const index = indexOf(parameters, keyword);
    if (index < 0) options.push([keyword, value]);
    else if (index in placed) throw new TypeError(`The argument "${keyword}" was given twice.`);
    else placed[index] = value;
  }
  if (options.length === 0) return placed;
  const index = optionsIndex(parameters, placed);
  if (index < 0) {
    const names = parameters.flatMap(({ name }) => name ?? []).join(", ") || "none";
    throw new TypeError(`The method has no parameter "${options[0]?.[0]}". Its parameters: ${names}.`);
  }
  const rename = (key: string): string =>
    camelOptions || parameters[index]?.keys?.includes(camelCase(key)) ? camelCase(key) : key;
  placed[index] = Object.fromEntries(options.map(([key, value]) => [rename(key), value]));
  return placed;
}

function indexOf(parameters: Parameter[], keyword: string): number {
  const names = parameters.map(({ name, rest }) => (rest ? "" : (name ?? "")));
  const wanted = [keyword, camelCase(keyword)];
  const exact = names.findIndex((name) => wanted.includes(name));
  // The bundler numbers a parameter that shadows a name from elsewhere in the bundle: `path` becomes `path2`.
  return exact >= 0 ? exact : names.findIndex((name) => wanted.includes(name.replace(/\d+$/, "")));
}

function optionsIndex(parameters: Parameter[], placed: unknown[]): number {
  const destructured = parameters.findIndex(({ keys }, index) => keys && !(index in placed));
  if (destructured >= 0) return destructured;
  const last = parameters.length - 1;
  if (parameters[last]?.rest) return Math.max(last, placed.length);
  // As the only argument, an object must be asked for by name: `switch(of=False)` would otherwise switch on.
  const takesOptions = last > 0 || OPTIONS_NAME.test(parameters[last]?.name ?? "");
  return last in placed || !takesOptions ? -1 : last;
}
