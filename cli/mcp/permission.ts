import { JiglineError } from "../../core/errors/error.ts";
import type { Command, Effect } from "../command.ts";

export interface Allowed {
  hardware: boolean;
  production: boolean;
}

const NEEDS: Record<Effect, keyof Allowed | undefined> = {
  "read-only": undefined,
  local: undefined,
  hardware: "hardware",
  production: "production",
  destructive: "production",
};

const REFUSALS: Record<keyof Allowed, { does: string; instead: string }> = {
  hardware: {
    does: "can move real hardware",
    instead: 'A run is allowed when it has no shell phase and every plug is a simulator: try plug_tags "simulator". ',
  },
  production: { does: "changes production", instead: "" },
};

function lacking(effect: Effect, allowed: Allowed): keyof Allowed | undefined {
  const need = NEEDS[effect];
  return need && !allowed[need] ? need : undefined;
}

/** A command whose effect depends on its input is listed always, and judged call by call. */
export function isOffered(command: Command, allowed: Allowed): boolean {
  return command.effectsOf !== undefined || lacking(command.effect, allowed) === undefined;
}

export function assertAllowed(command: Command, effects: Effect[], allowed: Allowed): void {
  const need = effects.map((effect) => lacking(effect, allowed)).find(Boolean);
  if (!need) return;
  throw new JiglineError("tool_not_allowed", `This call of "${command.name}" ${REFUSALS[need].does}, which is off.`, {
    constraint: `the server was started with --allow-${need}`,
    suggestion: `${REFUSALS[need].instead}The user can start "jigline --mcp" with --allow-${need}.`,
  });
}
