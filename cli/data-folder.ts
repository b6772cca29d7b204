import os from "node:os";
import path from "node:path";

function platformDefault(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === "win32") return path.join(LOCALAPPDATA ?? os.homedir(), "jigline");
  // Postgres refuses to run as root, and the user that it runs as cannot enter root's home.
  if (process.getuid?.() === 0) return "/var/lib/jigline";
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Application Support", "jigline");
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), ".local", "share"), "jigline");
}

export function resolveDataFolder(flag: string | undefined): string {
  return path.resolve(flag || process.env.JIGLINE_DATA || platformDefault());
}
