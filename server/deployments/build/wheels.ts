import fs from "node:fs";
import path from "node:path";
import { WHEELS_FOLDER } from "../../../core/deployments/manifest.ts";
import type { Platform } from "../../../core/deployments/platforms.ts";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import { type ListedFile, listFiles } from "../../../procedure/list-files.ts";
import { packagePath } from "../../../procedure/package-path.ts";
import { findPython } from "../../../procedure/python-interpreter.ts";
import { runProgram } from "../../../procedure/run-program.ts";
import { LOCAL_WHEELS, Requirements } from "./requirements.ts";
import type { Site } from "./site.ts";

/** glibc 2.17 to 2.31, which Debian 11, Ubuntu 20.04 and all that came after them can load. */
const GLIBC_MINORS = Array.from({ length: 15 }, (_, older) => 31 - older);

function linux(machine: string, tagged = machine) {
  const kinds = [...GLIBC_MINORS.map((minor) => `manylinux_2_${minor}`), "manylinux2014", "linux"];
  return { tags: kinds.map((kind) => `${kind}_${tagged}`), markers: ["linux", "Linux", "posix", machine] };
}

/** The markers are sys_platform, platform_system, os_name and platform_machine. */
const TARGETS: Record<Platform, { tags: string[]; markers: string[] }> = {
  "linux-x64": linux("x86_64"),
  "linux-arm64": linux("aarch64"),
  "linux-arm": linux("armv7l"),
  "win32-x64": { tags: ["win_amd64"], markers: ["win32", "Windows", "nt", "AMD64"] },
  "darwin-arm64": { tags: ["macosx_14_0_arm64"], markers: ["darwin", "Darwin", "posix", "arm64"] },
  "darwin-x64": { tags: ["macosx_13_0_x86_64"], markers: ["darwin", "Darwin", "posix", "x86_64"] },
};

const DOWNLOAD = [
  ...["download", "--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--progress-bar=off"],
  ...["--requirement=requirements.txt", "--constraint=constraints.txt"],
  ...[`--find-links=${LOCAL_WHEELS}`, `--dest=${WHEELS_FOLDER}`],
];

export interface WheelOptions {
  /** Default: that of the server's Python. */
  pythonVersion: string | null;
  /** The wheels of an earlier build of this commit. Holding to their versions keeps the artifact the same. */
  earlier: string[];
}

function versionPin(wheel: string): string {
  return path.posix.basename(wheel).split("-", 2).join("==");
}

async function stage(folder: string, requirements: Requirements, earlier: string[]): Promise<void> {
  const pins = requirements.flags.has("--require-hashes") ? [] : earlier.map(versionPin);
  await fs.promises.mkdir(path.join(folder, LOCAL_WHEELS), { recursive: true });
  for (const wheel of requirements.wheels) {
    await fs.promises.copyFile(wheel, path.join(folder, LOCAL_WHEELS, path.basename(wheel)));
  }
  await fs.promises.writeFile(path.join(folder, "requirements.txt"), requirements.lines.join("\n"));
  await fs.promises.writeFile(path.join(folder, "constraints.txt"), [...requirements.constraints, ...pins].join("\n"));
}

function explain(error: unknown): never {
  if (!isJiglineError(error, "program_failed")) throw error;
  throw new JiglineError("build_failed", `The Python packages could not be gathered:\n${error.message}`, {
    suggestion: "Each needs a wheel for the target platform and Python, in the server's index or in the repository.",
  });
}

/** Gathers the wheels that the procedure requires, for its stations' platform. */
export async function gatherWheels(
  site: Site,
  folder: string,
  { pythonVersion, earlier }: WheelOptions,
): Promise<{ wheels: ListedFile[]; pythonVersion: string | null }> {
  const requirements = await Requirements.of(site, folder);
  if (requirements.lines.length === 0) return { wheels: [], pythonVersion: null };
  const { workspace, platform, signal, maxBytes, log } = site;
  const cwd = path.join(workspace, "python");
  await stage(cwd, requirements, earlier);
  const { tags, markers } = TARGETS[platform];
  const pip = [...DOWNLOAD, ...requirements.flags, ...tags.map((tag) => `--platform=${tag}`)];
  const args = ["-u", packagePath("dist/download_wheels.py"), pythonVersion ?? "", ...markers, ...pip];
  const onLine = (line: string): void => log.info(line);
  const output = await runProgram(findPython(cwd), args, { cwd, signal, onLine }).catch(explain);
  const wheels = await listFiles([path.join(cwd, WHEELS_FOLDER)], { root: cwd, maxBytes });
  return { wheels, pythonVersion: /for Python (\d+\.\d+)/.exec(output)?.[1] ?? pythonVersion };
}
