import { isRail, SimulatedBoard } from "./board.ts";

/** The far end of the serial line. It knows only bytes, so it serves a mock port and a real one alike. */
export class SimulatedFixture {
  /** A test reads this to see what the procedure left behind. */
  readonly board = new SimulatedBoard();
  private unfinished = "";

  constructor(private readonly send: (reply: string) => void) {}

  receive(bytes: Uint8Array): void {
    const lines = (this.unfinished + Buffer.from(bytes).toString("ascii")).split("\r\n");
    this.unfinished = lines.pop() ?? "";
    for (const line of lines) this.send(`${this.answer(line)}\r\n`);
  }

  private answer(line: string): string {
    const { board } = this;
    const [command, argument = ""] = line.split(" ");
    switch (command) {
      case "ID?":
        return "PB-100,1.4.2";
      case "SERIAL":
        board.serial = decodeURIComponent(argument);
        return "OK";
      case "POWER":
        board.powered = argument === "ON";
        return "OK";
      case "LOAD":
        board.loadAmps = Number(argument);
        return "OK";
      case "AMPS?":
        return board.inputAmps().toFixed(5);
      case "VOLTS?":
        return isRail(argument) ? board.volts(argument).toFixed(4) : "ERR no such rail";
      case "CAPTURE?":
        return isRail(argument)
          ? board
              .startUp(argument)
              .map((volts) => volts.toFixed(3))
              .join()
          : "ERR no such rail";
      default:
        return "ERR unknown command";
    }
  }
}
