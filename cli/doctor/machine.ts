import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { errorFields } from "../../core/errors/error.ts";
import { findPython } from "../../procedure/python-interpreter.ts";
import { type Finding, ok, problem, warning } from "./finding.ts";

const GIGABYTE = 1e9;
const SERIAL_DEVICE = /^(tty(USB|ACM|AMA)\d+|cu\.usb.*)$/;

function isAtLeast(version: string, major: number, minor: number): boolean {
  const [hasMajor = 0, hasMinor = 0] = version.split(".").map(Number);
  return hasMajor > major || (hasMajor === major && hasMinor >= minor);
}

function mayUse(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function checkNode(version = process.versions.node): Finding {
  if (isAtLeast(version, 20, 19)) return ok("Node", version);
  return problem("Node", `${version} is too old.`, "Install Node 20.19 or later.");
}

/** Only a warning, since procedures in TypeScript need no Python. */
export async function checkPython(): Promise<Finding> {
  const install = "Python phases need Python 3.10 or later: put it on PATH, or name it in JIGLINE_PYTHON.";
  try {
    const python = findPython(process.cwd());
    const { stdout } = await promisify(execFile)(python, ["--version"], { timeout: 20_000 });
    const version = stdout.trim().replace("Python ", "");
    return isAtLeast(version, 3, 10)
      ? ok("Python", `${version} at ${python}`)
      : warning("Python", `${version} is too old.`, install);
  } catch (error) {
    return warning("Python", errorFields(error).message.replace(/^.*?, but t/, "T"), install);
  }
}

export function checkSerialPorts(deviceFolder = "/dev", isUsable = mayUse): Finding {
  const check = "Serial ports";
  if (process.platform === "win32") return ok(check, "Windows needs no permission for them.");
  const names = fs.readdirSync(deviceFolder).filter((name) => SERIAL_DEVICE.test(name));
  const ports = names.map((name) => path.join(deviceFolder, name));
  const denied = ports.filter((port) => !isUsable(port));
  if (denied.length === 0) return ok(check, ports.length > 0 ? ports.join(", ") : "No USB or board port is connected.");
  const cure = `Run "sudo usermod -aG dialout ${os.userInfo().username}" (the group is uucp on Arch), then sign in again.`;
  return problem(check, `This user may not open ${denied.join(", ")}.`, cure);
}

function nearestExisting(folder: string): string {
  return fs.existsSync(folder) || path.dirname(folder) === folder ? folder : nearestExisting(path.dirname(folder));
}

export function judgeFreeSpace(folder: string, freeBytes: number): Finding {
  const message = `${(freeBytes / GIGABYTE).toFixed(1)} GB free for ${folder}`;
  if (freeBytes >= 2 * GIGABYTE) return ok("Disk", message);
  const judge = freeBytes < GIGABYTE / 5 ? problem : warning;
  return judge("Disk", `Only ${message}.`, "Free some space: no run starts when its journal cannot be written.");
}

export function checkDisk(dataFolder: string): Finding {
  const existing = nearestExisting(dataFolder);
  if (!fs.statSync(existing).isDirectory() || !mayUse(existing)) {
    const cure = "Give this user write access to it, or choose another folder with --data.";
    return problem("Disk", `The data folder ${dataFolder} cannot be written to.`, cure);
  }
  const { bavail, bsize } = fs.statfsSync(existing);
  return judgeFreeSpace(dataFolder, bavail * bsize);
}
