import type { HartCommand } from "../define-command.ts";
import type { RESPONSE_CODES } from "../status.ts";
import type { HartDeviceState } from "./device-state.ts";

/** What a handler can do besides giving its reply. */
export interface Responder {
  /** Ends the command with an error code, and no data. */
  refuse(code: number | keyof typeof RESPONSE_CODES): never;
  /** Ends the command with no reply at all. */
  ignore(): never;
  /** Sends the reply with a warning code. */
  warn(code: number): void;
  /** What the device keeps for the master that asks. */
  master: MasterFlags;
}

export interface MasterFlags {
  configurationChanged: boolean;
  coldStart: boolean;
  /** The bytes of command 48 that this master has acknowledged. */
  knownStatus?: Buffer;
}

/** What the standard commands need of a simulated device. */
export interface HandlerTable {
  readonly state: HartDeviceState;
  readonly masters: readonly MasterFlags[];
  on<Request, ReplyInput>(
    command: HartCommand<Request, unknown, unknown, ReplyInput>,
    handler: (request: Request, responder: Responder) => NoInfer<ReplyInput>,
  ): unknown;
}
