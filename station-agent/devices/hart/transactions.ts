import { plural } from "../../../core/display/plural.ts";
import { DeviceError } from "../device-error.ts";
import { pause } from "../timing.ts";
import type { HartFrame } from "./frame.ts";
import type { HartLine, HartSettings } from "./line.ts";
import { unpackCommand } from "./message.ts";
import { COMMUNICATION_ERROR, RESPONSE_CODES, responseName } from "./status.ts";

export interface Transaction {
  /** For messages: "The HART device at poll address 0 on COM3". */
  source: string;
  request: HartFrame;
  preambles: number;
  replyMs: number;
  retries: number;
  repeatable: boolean;
}

const { busy, delayed_response_begun, delayed_response_running, delayed_response_conflict } = RESPONSE_CODES;
const ASK_AGAIN_LATER = [busy, delayed_response_begun, delayed_response_running, delayed_response_conflict];

/** Gets a request's final reply, through a noisy line and from a device that is busy. */
export class Transactions {
  /** Until when a reply to an unanswered request could still come, by address and command. */
  readonly #lateUntil = new Map<string, number>();

  constructor(
    private readonly line: HartLine,
    private readonly settings: HartSettings,
  ) {}

  async complete(transaction: Transaction, signal: AbortSignal): Promise<HartFrame> {
    const { source, request } = transaction;
    const { busy_timeout, busy_delay } = this.settings;
    // Nothing in a reply says which of two like requests it answers, so a late one has to go by first.
    await pause((this.#lateUntil.get(keyOf(request)) ?? 0) - performance.now(), signal);
    this.#lateUntil.delete(keyOf(request));
    const giveUpAt = performance.now() + busy_timeout;
    for (;;) {
      const reply = await this.#withRetries(transaction, signal);
      const code = reply.body.readUInt8(0);
      if (!ASK_AGAIN_LATER.includes(code)) return reply;
      if (performance.now() >= giveUpAt) {
        const message = `${source} still answers ${commandOf(request)} with ${responseName(code)} after ${busy_timeout} ms.`;
        throw new DeviceError("device_timeout", message, { suggestion: "Raise busy_timeout if it needs longer." });
      }
      await pause(busy_delay, signal);
    }
  }

  async #withRetries(transaction: Transaction, signal: AbortSignal): Promise<HartFrame> {
    const { source, request, retries, repeatable } = transaction;
    let damage: string | undefined;
    for (let attempt = 1; ; attempt++) {
      const reply = await this.#attempt(transaction, signal);
      const code = reply?.intact ? reply.body.readUInt8(0) : undefined;
      if (reply && code !== undefined && !(code & COMMUNICATION_ERROR)) return reply;
      if (reply) damage = code === undefined ? "a wrong check byte" : `${responseName(code)} (0x${code.toString(16)})`;
      // A communication error is the one failure which shows that the command did not run.
      const mayHaveRun = code === undefined && !repeatable;
      if (attempt <= retries && !mayHaveRun) continue;
      const asked = `${commandOf(request)} in ${plural(attempt, "attempt")}`;
      const suggestion = mayHaveRun
        ? "It may have run, so it was not sent again. Give retry: true if that is safe."
        : "Check the loop's power, its 250 ohm resistor, the address, and whether the modem needs keying.";
      if (damage)
        throw new DeviceError("bad_reply", `${source} gave no good reply to ${asked}, only ${damage}.`, { suggestion });
      throw new DeviceError("device_timeout", `${source} did not answer ${asked}.`, { suggestion });
    }
  }

  async #attempt({ request, preambles, replyMs }: Transaction, signal: AbortSignal) {
    let reply: Awaited<ReturnType<HartLine["exchange"]>>;
    try {
      reply = await this.line.exchange(request, preambles, replyMs, signal);
      return reply;
    } finally {
      const key = keyOf(request);
      if (!reply || this.#lateUntil.has(key)) this.#lateUntil.set(key, performance.now() + 2 * replyMs);
    }
  }
}

function keyOf(request: HartFrame): string {
  return `${request.long} ${request.address} ${unpackCommand(request).number}`;
}

function commandOf(request: HartFrame): string {
  return `command ${unpackCommand(request).number}`;
}
