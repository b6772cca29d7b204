import { format } from "node:util";
import type { LogLevel } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";

/** Each method takes what `console.log` takes. Logging never changes an outcome. */
export type Log = Record<"debug" | "info" | "warning" | "warn" | "error" | "critical", (...parts: unknown[]) => void>;

export function createLog(link: EngineLink): Log {
  const at =
    (level: LogLevel) =>
    (...parts: unknown[]): void =>
      link.report({ type: "log", level, message: format(...parts), ...link.callSite() });
  return {
    debug: at("DEBUG"),
    info: at("INFO"),
    warning: at("WARNING"),
    warn: at("WARNING"),
    error: at("ERROR"),
    critical: at("CRITICAL"),
  };
}
