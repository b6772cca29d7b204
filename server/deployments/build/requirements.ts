/**
 * pip never sees the repository's own file. It would follow an address in it, fill in the server's variables, and
 * run the `setup.py` of a folder. It gets only the lines that are read here.
 */
import fs from "node:fs";
import path from "node:path";
import { parse as parseToml } from "smol-toml";
import { z } from "zod";
import { messageOf } from "../../../core/errors/error.ts";
import { escapesRoot } from "../../../procedure/files/read-bytes.ts";
import { faultIn, nearestFile, readSourceText, type Site } from "./site.ts";

/** Where the repository's wheels are copied to, from the folder that pip runs in. */
export const LOCAL_WHEELS = "local";

const LONGEST_LINE = 50_000;
const EXTRAS = String.raw`(?:\[[\w ,.-]*\])?`;
const MARKER = String.raw`(?:;[\w <>=!~.*+,()'"-]*)?`;
const NAMED = new RegExp(String.raw`^([A-Za-z\d][\w.-]*) *${EXTRAS} *(?:[<>=!~(][\w <>=!~.*+,()-]*)?${MARKER}$`);
const WHEEL = new RegExp(String.raw`^(?:[\w.-]+ *@ *)?(?:file:)?([^:;]+\.whl)(${EXTRAS} *${MARKER})$`);
const WHEEL_NAME = /^\w[\w.+!-]*\.whl$/;
const HASH = /^sha\d+:[0-9a-f]+$/;
const OPTION = /^(--[\w-]+|-\w)[ =]*(.*)$/;

const pyproject = z.object({
  project: z
    .object({ dependencies: z.array(z.string()).optional(), dynamic: z.array(z.string()).optional() })
    .optional(),
  tool: z.object({ poetry: z.object({ dependencies: z.unknown() }).partial().optional() }).optional(),
});

export class Requirements {
  readonly lines: string[] = [];
  readonly constraints: string[] = [];
  /** The repository's wheels that a line names, or that lie in a `--find-links` folder. */
  readonly wheels: string[] = [];
  readonly flags = new Set<string>();
  private readonly read = new Set<string>();

  private constructor(private readonly site: Site) {}

  /** From the nearest requirements.txt or pyproject.toml, at or above the procedure's folder. */
  static async of(site: Site, folder: string): Promise<Requirements> {
    const requirements = new Requirements(site);
    const file = nearestFile(site, folder, "requirements.txt", "pyproject.toml");
    if (file?.endsWith(".toml")) await requirements.readProject(file);
    else if (file) await requirements.readFile(file, requirements.lines);
    return requirements;
  }

  private async readProject(file: string): Promise<void> {
    const { project, tool } = await readSourceText(this.site, file)
      .then((text) => pyproject.parse(parseToml(text)))
      .catch((error: unknown) => {
        throw faultIn(this.site, file, `The file cannot be read: ${messageOf(error)}`);
      });
    if (!project?.dependencies && (project?.dynamic?.includes("dependencies") || tool?.poetry?.dependencies)) {
      const cure = "List them under [project], or export a requirements.txt.";
      throw faultIn(this.site, file, "Its dependencies are not in [project] dependencies.", cure);
    }
    for (const line of project?.dependencies ?? []) this.addRequirement(file, line.trim(), this.lines);
  }

  private async readFile(file: string, into: string[]): Promise<void> {
    if (this.read.has(file)) return;
    this.read.add(file);
    const text = await readSourceText(this.site, file);
    for (const written of text.replaceAll("\t", " ").replaceAll("\\\n", "").split("\n")) {
      const line = written.replace(/(^| )#.*/, "").trim();
      if (line.startsWith("-")) await this.applyOption(file, line, into);
      else if (line) this.addRequirement(file, line, into);
    }
  }

  private async applyOption(file: string, line: string, into: string[]): Promise<void> {
    const [, option = "", value = ""] = OPTION.exec(line) ?? [];
    const is = (...names: string[]): boolean => names.includes(option);
    if (is("-r", "--requirement")) await this.readFile(this.beside(file, value), into);
    else if (is("-c", "--constraint")) await this.readFile(this.beside(file, value), this.constraints);
    else if (is("-f", "--find-links") && !value.includes("://")) this.addFolder(this.beside(file, value));
    else if (is("-e", "--editable")) throw this.unbuildable(file, line);
    else if (is("--no-index", "--pre", "--require-hashes")) {
      this.flags.add(option);
      if (value) await this.applyOption(file, value, into);
    } else this.site.log.warn(`${option} is ignored: a build takes wheels from the server's own package index.`);
  }

  private addFolder(folder: string): void {
    const names = fs.statSync(folder).isDirectory() ? fs.readdirSync(folder) : [];
    this.wheels.push(...names.filter((name) => WHEEL_NAME.test(name)).map((name) => path.join(folder, name)));
  }

  private addRequirement(file: string, line: string, into: string[]): void {
    if (line.length > LONGEST_LINE) throw faultIn(this.site, file, `A line has over ${LONGEST_LINE} characters.`);
    const [wanted = "", ...hashes] = line.replace(/ +/g, " ").split(/ --hash[ =]/);
    if (wanted.includes(" -") || !hashes.every((hash) => HASH.test(hash))) throw this.unbuildable(file, line);
    const [, wheel, rest] = WHEEL.exec(wanted) ?? [];
    const pinned = hashes.map((hash) => ` --hash=${hash}`).join("");
    if (hashes.length > 0) this.flags.add("--require-hashes");
    if (wheel && WHEEL_NAME.test(path.basename(wheel))) {
      this.wheels.push(this.beside(file, wheel));
      into.push(`./${LOCAL_WHEELS}/${path.basename(wheel)}${rest}${pinned}`);
      return;
    }
    const name = NAMED.exec(wanted)?.[1];
    if (!name || /\.(zip|tar|tgz|gz|bz2|xz)$/.test(name)) throw this.unbuildable(file, line);
    // Every worker brings its own.
    if (name.toLowerCase() !== "jigline") into.push(wanted + pinned);
  }

  private beside(file: string, named: string): string {
    const full = path.resolve(path.dirname(file), named);
    if (!escapesRoot(full, this.site.root) && fs.existsSync(full)) return full;
    throw faultIn(this.site, file, `${named} is not in the repository.`);
  }

  private unbuildable(file: string, line: string): Error {
    const cure = "Name a package and its version, or a wheel in the repository. A build runs no setup.py.";
    return faultIn(this.site, file, `"${line.slice(0, 200)}" cannot be packed.`, cure);
  }
}
