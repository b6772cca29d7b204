import type { Engine } from "../../station-agent/engine/contract.ts";
import type { LastingScreen } from "../../station-agent/screen/lasting-screen.ts";
import type { TerminalControls } from "../../station-agent/terminal/terminal-view.ts";
import type { CommandIo } from "../command.ts";
import type { Controls } from "./controls.ts";
import type { EventOutput } from "./event-output.ts";
import { type RunInput, usesBrowser } from "./input.ts";
import type { Prepared } from "./prepare.ts";

/** The ways in which a person or a script follows the run and answers it. */
export interface Operator {
  /** Whether the identity form can be shown. */
  canBeAsked: boolean;
  close(): Promise<void>;
}

export interface OperatorOptions {
  input: RunInput;
  io: CommandIo;
  prepared: Prepared;
  engine: Engine;
  controls: Controls;
  output: EventOutput;
  /** Under `--watch`, the screen that outlives this run. */
  screen?: LastingScreen;
}

type Close = () => void | Promise<void>;

const CURE = "Give the answers with --ui-values.";

async function followAsScript({ input, io, engine, controls, output }: OperatorOptions): Promise<Close> {
  const abandon = (why: string) => usesBrowser(input) || controls.abandon(`${why} ${CURE}`);
  if (io.surface === "mcp") abandon("Nobody can answer a prompt over MCP.");
  const messages = io.surface === "json" ? await import("./input-messages.ts") : undefined;
  let stopReading: Close | undefined;
  engine.subscribe((events) => {
    for (const event of events) output.write(event);
    stopReading ??= messages?.readMessages(process.stdin, controls, output, () =>
      abandon("Standard input is closed, so nobody can answer the prompt."),
    );
  });
  return () => stopReading?.();
}

async function followInTerminal({ input, engine, controls }: OperatorOptions): Promise<Close> {
  const { openTerminalView } = await import("../../station-agent/terminal/terminal-view.ts");
  const terminalControls: TerminalControls = {
    answer: async (requestId, values) => (await controls.execution?.answer(requestId, values)) ?? [],
    abort: () => controls.abort(),
    forceStop: () => controls.forceStop(),
    abandonPrompts: (reason) => controls.abandon(reason),
  };
  const view = openTerminalView({
    input: process.stdin,
    output: process.stdout,
    plain: input.no_tui,
    controls: usesBrowser(input) ? undefined : terminalControls,
  });
  engine.subscribe((events, execution) => view.show(execution.state, events));
  return view.close;
}

async function serveScreen({
  input,
  io,
  prepared,
  engine,
  screen: lasting,
}: OperatorOptions): Promise<Close | undefined> {
  const options = { engine, folder: prepared.loaded.folder, settings: prepared.settings, port: input.port };
  if (lasting) {
    const url = await lasting.show(options);
    if (url) io.say(`Operator screen: ${url}`);
    return undefined;
  }
  const { openBrowserView } = await import("../../station-agent/screen/one-off-screen.ts");
  const screen = await openBrowserView(options);
  io.say(`Operator screen: ${screen.url}`);
  return screen.close;
}

export async function attachOperator(options: OperatorOptions): Promise<Operator> {
  const { input, io } = options;
  const inTerminal = io.surface === "terminal";
  const closeScreen = usesBrowser(input) ? await serveScreen(options) : undefined;
  const closeView = await (inTerminal ? followInTerminal(options) : followAsScript(options));
  return {
    canBeAsked: inTerminal && (usesBrowser(input) || (process.stdin.isTTY && process.stdout.isTTY)),
    async close() {
      await closeView();
      await closeScreen?.();
    },
  };
}
