import type { CommandIo } from "./command.ts";
import { resolveDataFolder } from "./data-folder.ts";
import type { ProgressBar } from "./output/progress-bar.ts";

export interface GlobalFlags {
  data?: string;
  json?: boolean;
}

export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  // The handlers stay, so that a second Ctrl+C cannot cut a teardown short.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(name, () => controller.abort(name));
  return controller.signal;
}

export function terminalIo({ data, json }: GlobalFlags, bar: ProgressBar): CommandIo {
  let signal: AbortSignal | undefined;
  let lines = "";
  const writeLines = (): void => {
    process.stdout.write(lines);
    lines = "";
  };
  return {
    dataFolder: resolveDataFolder(data),
    surface: json ? "json" : "terminal",
    get signal() {
      signal ??= abortOnSignals();
      return signal;
    },
    say(line) {
      bar.clear();
      (json ? process.stderr : process.stdout).write(`${line}\n`);
    },
    emit(event) {
      if (!json) return;
      // A burst of events is one write.
      if (lines === "") queueMicrotask(writeLines);
      lines += `${JSON.stringify(event)}\n`;
    },
    progress: bar.update,
  };
}
