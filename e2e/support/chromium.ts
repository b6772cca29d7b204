import { findProgram } from "./peers.ts";

export function findChromium(): string | undefined {
  return process.env.CHROMIUM_PATH ?? ["chromium", "chromium-browser", "google-chrome"].map(findProgram).find(Boolean);
}

/** The system's Chromium, able to reach loopback only. Without one, Playwright uses its own download. */
export function chromiumLaunchOptions(): { executablePath: string | undefined; args: string[] } {
  return {
    executablePath: findChromium(),
    args: [
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  };
}
