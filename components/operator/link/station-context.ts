import { createContext, useContext } from "react";
import type { ErrorFields } from "../../../core/errors/error.ts";
import type { ScreenCommand } from "../../../core/live/commands.ts";

/** What any part of the screen may ask of the station. */
export interface Station {
  /** False for someone who may only watch. */
  canControl: boolean;
  /** Resolves to the refusal, if there is one. */
  send(command: ScreenCommand): Promise<ErrorFields | undefined>;
  /** As `send`, and shows a refusal as a notice. Resolves to whether the command was accepted. */
  act(command: ScreenCommand): Promise<boolean>;
  /** Shows a message for a few seconds. */
  notify(message: string): void;
  /** For a path in the procedure, a data URI or a URL. */
  imageUrl(source: string): string;
}

export const StationContext = createContext<Station | undefined>(undefined);

export function useStation(): Station {
  const station = useContext(StationContext);
  if (!station) throw new Error("This component works only inside <OperatorScreen>.");
  return station;
}
