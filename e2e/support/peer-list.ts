import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { findChromium } from "./chromium.ts";
import { findProgram } from "./peers.ts";

/** Debian's own Python, which sees the modules that apt installs. */
export const SYSTEM_PYTHON = "/usr/bin/python3";
/** Undefined leaves the choice of interpreter to Jigline. */
export const TEST_PYTHON = fs.existsSync(SYSTEM_PYTHON) ? SYSTEM_PYTHON : undefined;

export interface Peer {
  name: string;
  debianPackages: string[];
  isPresent(): boolean;
}

export function hasPythonModule(name: string): boolean {
  return spawnSync(SYSTEM_PYTHON, ["-c", `import ${name}`], { stdio: "ignore" }).status === 0;
}

function program(name: string, ...debianPackages: string[]): Peer {
  return { name, debianPackages, isPresent: () => findProgram(name) !== undefined };
}

function pythonModule(name: string, ...debianPackages: string[]): Peer {
  return { name, debianPackages, isPresent: () => hasPythonModule(name) };
}

/** Others' programs that the tests talk to. */
export const PEERS: Peer[] = [
  {
    name: "Chromium",
    debianPackages: ["chromium", "fonts-dejavu-core"],
    isPresent: () => findChromium() !== undefined,
  },
  { name: "Debian's Postgres", debianPackages: ["postgresql"], isPresent: () => fs.existsSync("/usr/lib/postgresql") },
  program("git", "git"),
  program("python3", "python3"),
  program("openssl", "openssl"),
  program("socat", "socat"),
  program("tshark", "tshark"),
  program("sshd", "openssh-server", "openssh-client"),
  program("nginx", "nginx-light"),
  program("systemd-analyze", "systemd"),
  program("prlimit", "util-linux"),
  program("tmux", "tmux"),
  program("zsh", "zsh"),
  program("fish", "fish"),
  pythonModule("numpy", "python3-numpy"),
  pythonModule("ensurepip", "python3-venv"),
  pythonModule("pip", "python3-pip"),
  pythonModule("pymodbus", "python3-pymodbus"),
  pythonModule("serial_asyncio", "python3-serial", "python3-serial-asyncio"),
];
