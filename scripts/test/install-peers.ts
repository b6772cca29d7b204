import { spawnSync } from "node:child_process";
import { PEERS, type Peer } from "../../e2e/support/peer-list.ts";
import { findProgram } from "../../e2e/support/peers.ts";

function apt(args: string[]): void {
  const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
  // Without root, sudo is tried only where it needs no password.
  const [file = "env", ...rest] = process.getuid?.() === 0 ? command : ["sudo", "-n", ...command];
  spawnSync(file, rest, { stdio: ["ignore", "ignore", "inherit"] });
}

/** Installs the missing test peers where apt can be used, and returns those that are still missing. */
export function installPeers(): Peer[] {
  const missing = PEERS.filter((peer) => !peer.isPresent());
  if (missing.length === 0 || !findProgram("apt-get")) return missing;
  console.log(`Installing ${missing.map(({ name }) => name).join(", ")}…`);
  apt(["update"]);
  apt(["install", "-y", "--no-install-recommends", ...missing.flatMap((peer) => peer.debianPackages)]);
  return missing.filter((peer) => !peer.isPresent());
}
