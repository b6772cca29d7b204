import fs from "node:fs";
import path from "node:path";

export interface Identity {
  uid: number;
  gid: number;
}

/** Best first. initdb needs a user that the system knows by name. */
const ACCOUNTS = ["jigline", "postgres", "nobody"];

/** Postgres refuses to run as root. Under root, this is who it runs as; otherwise undefined. */
export function postgresIdentity(cluster: string): Identity | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = fs.statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const users = fs
    .readFileSync("/etc/passwd", "utf8")
    .split("\n")
    .map((line) => line.split(":"));
  const account = ACCOUNTS.map((name) => users.find((user) => user[0] === name)).find(Boolean);
  return { uid: Number(account?.[2] ?? 65534), gid: Number(account?.[3] ?? 65534) };
}

export function handOver(target: string, identity: Identity): void {
  fs.lchownSync(target, identity.uid, identity.gid);
  if (!fs.lstatSync(target).isDirectory()) return;
  for (const name of fs.readdirSync(target)) handOver(path.join(target, name), identity);
}

/** Whether the user may pass through every folder down to this one. */
export function canEnter(folder: string, identity: Identity): boolean {
  const { mode, uid, gid } = fs.statSync(folder);
  const permission = uid === identity.uid ? 0o100 : gid === identity.gid ? 0o010 : 0o001;
  const parent = path.dirname(folder);
  return (mode & permission) !== 0 && (parent === folder || canEnter(parent, identity));
}
