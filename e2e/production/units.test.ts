import path from "node:path";
import { expect, test } from "vitest";
import { runJigline, startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { shipped } from "./installation.ts";

/** systemd passes over a key that it does not know with only a warning, so any output counts. */
async function complaintsAbout(file: string): Promise<string> {
  const { code, stderr } = await startProgram("systemd-analyze", ["verify", "--recursive-errors=no", file]).finished;
  return code === 0 ? stderr : `exit ${code}: ${stderr}`;
}

test.skipIf(lacks("systemd-analyze"))("systemd accepts the server's unit and the station's", async () => {
  const name = "jigline-server@.service";
  const folder = scratchFolder({ [name]: shipped(name), "misspelt@.service": shipped(name, { KillMode: "KilMode" }) });
  const station = path.join(folder, "jigline-station.service");
  await runJigline(["station", "install", "--run-as", "tester", "--output", station, "--data", scratchFolder()]);
  expect(await complaintsAbout(path.join(folder, name))).toBe("");
  expect(await complaintsAbout(station)).toBe("");
  expect(await complaintsAbout(path.join(folder, "misspelt@.service"))).toContain("KilMode");
});
