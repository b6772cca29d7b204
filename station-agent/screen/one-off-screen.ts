import { setTimeout as sleep } from "node:timers/promises";
import { JiglineError } from "../../core/errors/error.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import { countRun, presentShift } from "../../core/live/shift.ts";
import type { StationView } from "../../core/live/view.ts";
import type { Engine, Execution } from "../engine/contract.ts";
import { describeProcedure } from "./describe-procedure.ts";
import { driveExecutions, isRunCommand } from "./drive-executions.ts";
import { Pairing } from "./pairing.ts";
import { type ScreenAddress, type ScreenServer, startScreenServer } from "./screen-server.ts";
import type { ScreenListener, ScreenSource } from "./screen-source.ts";

/** Time for the last update to reach the screen before the process ends. */
const LAST_UPDATE_MS = 300;

export interface BrowserViewOptions extends ScreenAddress {
  engine: Engine;
  /** The procedure's. */
  folder: string;
  settings: StationSettings;
}

export function oneOffSource({ engine, folder, settings }: BrowserViewOptions): ScreenSource {
  const { procedure } = engine;
  const described = describeProcedure({ id: "local", revision: `${Date.now()}`, preview: false, procedure }, []);
  const bySlot = new Map<string, Execution>();
  const listeners = new Set<ScreenListener>();
  let shift = presentShift(undefined, settings.shifts, new Date());

  engine.subscribe((events, execution) => {
    for (const slot of execution.slots) bySlot.set(slot, execution);
    const ending = events.find((event) => event.type === "run_finished");
    for (const { outcome } of ending?.verdicts ?? []) shift = countRun(shift, outcome);
    for (const listener of listeners) {
      listener.events(execution.id, events);
      if (ending || events[0]?.type === "run_started") listener.viewChanged();
    }
  });

  function view(): StationView {
    const { simulated = false, partial = false, slots = [] } = [...bySlot.values()][0]?.state ?? {};
    const plug_tags = [...new Set(slots[0]?.plugs.flatMap((plug) => plug.tags))];
    return {
      name: settings.name ?? "Jigline",
      link: "none",
      queue: { queued: 0, parked: 0 },
      shift,
      operator: null,
      sign_in: { required: false, badge: false, pin: false, operators: [] },
      procedures: [described],
      procedure: { ...described, simulated, partial, plug_tags },
      // The command line starts the units, so no slot ever takes one from the screen.
      slots: procedure.execution.slots.map((slot) => ({
        ...slot,
        identity_form: [],
        pending: null,
        run: bySlot.get(slot.key)?.id ?? null,
        busy: true,
      })),
      problem: null,
      settings: settings.screen,
    };
  }

  return {
    view,
    runs: () => [...new Set(bySlot.values())],
    procedureFolder: () => folder,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async command(command) {
      if (isRunCommand(command)) return driveExecutions(engine.executions, command);
      throw new JiglineError("station_busy", "This screen belongs to one run of the command line.", {
        suggestion: "Use jigline station --procedure PATH to start units from the screen.",
      });
    },
  };
}

/** The operator screen for `jigline run --ui browser`. Open it before the first start. */
export function openBrowserView(options: BrowserViewOptions): Promise<ScreenServer> {
  return serveOneOff(oneOffSource(options), options);
}

export async function serveOneOff(
  source: ScreenSource,
  { host, port, settings }: BrowserViewOptions,
): Promise<ScreenServer> {
  const names = settings.network.host_names;
  const server = await startScreenServer(source, { host, port, names, pairing: new Pairing() });
  return {
    ...server,
    close: () => sleep(LAST_UPDATE_MS).then(server.close),
  };
}
