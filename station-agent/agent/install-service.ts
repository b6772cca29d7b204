import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { type EnrolmentFlags, settleCredential } from "../link/enrolment.ts";
import type { ScreenAddress } from "../screen/screen-server.ts";
import { loadStationSettings } from "./settings-file.ts";
import { stationFolder } from "./station-folder.ts";
import { systemdUnit } from "./systemd-unit.ts";

const UNIT_NAME = "jigline-station.service";
/** Not the proxy variables, which may hold a password: a unit file can be read by everyone. */
const CARRIED_VARIABLES = ["PATH", "JIGLINE_PYTHON", "NODE_EXTRA_CA_CERTS"];

export interface InstallOptions extends EnrolmentFlags, ScreenAddress {
  dataFolder: string;
  procedures: readonly string[];
  plugTags?: string;
  /** Makes it a system unit that runs as this account. Default for root: root. */
  runAs?: string;
  /** Default: where systemd looks for system or user units. */
  output?: string;
}

export interface Installed {
  file: string;
  /** What is left for a person to run. */
  next: string[];
}

function defaultFile(isSystem: boolean): string {
  if (process.platform !== "linux") {
    throw new JiglineError("invalid_argument", "systemd is part of Linux.", {
      suggestion:
        "Start jigline station with this system's service manager, or write the unit elsewhere with --output.",
    });
  }
  const configuration = process.env.XDG_CONFIG_HOME || path.join(os.homedir(), ".config");
  return path.join(isSystem ? "/etc/systemd/system" : path.join(configuration, "systemd/user"), UNIT_NAME);
}

async function commandOf({ dataFolder, host, port, procedures, plugTags }: InstallOptions): Promise<string[]> {
  const loaded = await Promise.all(procedures.map((place) => loadProcedure(place)));
  const flags = [
    ["--data", dataFolder],
    ["--host", host],
    ["--port", port],
    ["--plug-tags", plugTags],
  ];
  const given = [...flags, ...loaded.map(({ file }) => ["--procedure", file])].filter(
    ([, value]) => value !== undefined,
  );
  return [process.execPath, packagePath("bin/jigline.js"), "station", ...given.flat().map(String)];
}

async function write(file: string, text: string): Promise<void> {
  try {
    await fs.promises.mkdir(path.dirname(file), { recursive: true });
    await fs.promises.writeFile(file, text);
  } catch (cause) {
    throw new JiglineError("folder_unwritable", `Cannot write ${file}: ${messageOf(cause)}`, {
      suggestion: "A system unit needs root. Or name another file with --output.",
    });
  }
}

/** Writes the unit and enrols, so that the token is in no file. It starts nothing. */
export async function installService(options: InstallOptions): Promise<Installed> {
  const { dataFolder, output } = options;
  const runAs = options.runAs ?? (process.getuid?.() === 0 ? "root" : undefined);
  const file = path.resolve(output ?? defaultFile(runAs !== undefined));
  const { settings } = await loadStationSettings(dataFolder);
  const carried = CARRIED_VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []));
  await write(
    file,
    systemdUnit({ command: await commandOf(options), runAs, environment: Object.fromEntries(carried) }),
  );
  await settleCredential(stationFolder(dataFolder), options, settings.network);
  const systemctl = runAs === undefined ? "systemctl --user" : "systemctl";
  const next = [`${systemctl} daemon-reload`, `${systemctl} enable --now ${output ? file : UNIT_NAME}`];
  if (runAs === undefined) return { file, next: [...next, "loginctl enable-linger"] };
  const handOver = `chown -R ${runAs} ${JSON.stringify(stationFolder(dataFolder))}`;
  return { file, next: runAs === os.userInfo().username ? next : [handOver, ...next] };
}
