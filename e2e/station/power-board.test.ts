import { once } from "node:events";
import path from "node:path";
import { SerialPort } from "serialport";
import { expect, onTestFinished, test } from "vitest";
import { FAULTY_SERIAL } from "../../examples/power-board/simulator/board.ts";
import { SimulatedFixture } from "../../examples/power-board/simulator/fixture.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openStation } from "./fixtures.ts";

test.skipIf(lacks("socat"))(
  "the example's real driver tests a good and a bad board over a pty, and leaves each switched off",
  async () => {
    const ends = scratchFolder();
    const [near, far] = ["station", "fixture"].map((name) => path.join(ends, name));
    const socat = startProgram("socat", ["-d", "-d", `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`]);
    onTestFinished(async () => void (await socat.stop()));
    await socat.waitFor(/starting data transfer/);
    const port = new SerialPort({ path: far, baudRate: 115_200 });
    const fixture = new SimulatedFixture((reply) => port.write(reply));
    await once(
      port.on("data", (bytes) => fixture.receive(bytes)),
      "open",
    );

    const settings = `plugs: {board: {config: {path: "${near}"}}}\nparameters: {settle_ms: 0}`;
    const folders = [packagePath("examples/power-board")];
    const { screen } = await openStation({ folders, dataFolder: scratchFolder({ "station.yaml": settings }) });
    expect(screen.state.view.procedure?.simulated).toBe(false);
    await screen.scan("PB-1001");
    await screen.questionFor("PB-1001");
    expect(fixture.board).toMatchObject({ serial: "PB-1001", powered: true });
    await screen.answer("PB-1001", { lights: "two_green" });
    expect(await screen.outcomeOf("PB-1001")).toBe("PASS");
    expect(fixture.board.powered).toBe(false);

    await screen.scan(FAULTY_SERIAL);
    expect(await screen.outcomeOf(FAULTY_SERIAL)).toBe("FAIL");
    expect(screen.slotOf(FAULTY_SERIAL)?.verdict?.findings).toMatchObject([
      { message: expect.stringContaining("3.3 V rail") },
    ]);
    expect(fixture.board.powered).toBe(false);
  },
);
