import { JiglineError } from "../../core/errors/error.ts";

/** An abort has to reach the end of its teardown before systemd kills the agent. */
const STOP_TIMEOUT = "5min";

export interface Service {
  /** The program and its arguments, with full paths. */
  command: readonly string[];
  /** Absent in a user's own unit. */
  runAs?: string;
  environment: Readonly<Record<string, string>>;
}

/** systemd would otherwise split at spaces and expand `%x`. A line break would start a directive of its own. */
function quoted(word: string): string {
  if (/\p{Cc}/u.test(word)) {
    throw new JiglineError(
      "invalid_argument",
      `A unit file cannot hold the control characters in ${JSON.stringify(word)}.`,
    );
  }
  return `"${word.replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}

export function systemdUnit({ command, runAs, environment }: Service): string {
  const lines = [
    "[Unit]",
    "Description=Jigline station agent",
    "# The agent tests units without the server, so it does not wait for the network to be up.",
    "After=network.target",
    "StartLimitIntervalSec=0",
    "",
    "[Service]",
    `ExecStart=${command.map((word) => quoted(word).split("$").join("$$")).join(" ")}`,
    ...(runAs === undefined ? [] : [`User=${runAs}`]),
    ...Object.entries(environment).map(([name, value]) => `Environment=${quoted(`${name}=${value}`)}`),
    "Restart=always",
    "RestartSec=2",
    "# Only the agent is signalled, so that its workers and plugs are still there for teardown.",
    "KillMode=mixed",
    `TimeoutStopSec=${STOP_TIMEOUT}`,
    "",
    "[Install]",
    `WantedBy=${runAs === undefined ? "default.target" : "multi-user.target"}`,
  ];
  return `${lines.join("\n")}\n`;
}
