import type { z } from "zod";
import type { hartConfig } from "../../../core/format/schema/driver-schema.ts";
import type { DeviceContext } from "../device.ts";
import { Link } from "../link.ts";
import { MessageQueue } from "../notifier/message-queue.ts";
import { pause, timedOut, within } from "../timing.ts";
import { CHARACTER_MS, encodeHartFrame, HART_PORT_SETTINGS, type HartFrame } from "./frame.ts";
import { FrameReceiver, type ParsedFrame } from "./frame-parser.ts";
import { hasStatus, unpackCommand } from "./message.ts";
import { COMMUNICATION_ERROR } from "./status.ts";

export type HartSettings = z.output<typeof hartConfig>;

/** HART's RT1: after this much silence a master may send. The secondary waits longer, so that the two never collide. */
const QUIET_MS = { primary: 305, secondary: 380 };
const ADAPTER_ALLOWANCE_MS = 100;
const LONGEST_FRAME_MS = 300 * CHARACTER_MS;
const BROADCAST = 0;

/** Echoes are requests, so they never fit. The burst bit is not compared: a reply may set it. */
function isReplyTo(request: HartFrame, frame: ParsedFrame): boolean {
  if (frame.type !== "reply" || !hasStatus(frame) || frame.long !== request.long) return false;
  if (frame.address !== request.address && !(request.long && request.address === BROADCAST)) return false;
  const code = frame.body.readUInt8(0);
  // A device that got damaged bytes cannot know what was asked, or by whom.
  if (code & COMMUNICATION_ERROR) return true;
  if (frame.primary !== request.primary || frame.command !== request.command) return false;
  const { number } = unpackCommand(frame);
  return number === unpackCommand(request).number || (code !== 0 && number === frame.command);
}

/** The half-duplex loop: when to send, keying the modem, and picking one reply from all that is heard. */
export class HartLine {
  readonly link: Link;
  /** How long a device has to begin its reply. */
  readonly replyMs: number;
  readonly #frames = new MessageQueue<ParsedFrame>(1000);
  readonly #receiver: FrameReceiver;
  #lastFrame: { frame: ParsedFrame; at: number } | undefined;

  constructor(
    private readonly settings: HartSettings,
    context: DeviceContext,
    onBurst: (frame: ParsedFrame) => void,
  ) {
    this.replyMs = settings.timeout ?? QUIET_MS[settings.master] + ADAPTER_ALLOWANCE_MS;
    this.#receiver = new FrameReceiver(settings.gap, (frame) => {
      this.#lastFrame = { frame, at: performance.now() };
      this.#frames.push(frame);
      if (frame.type === "burst" && frame.intact && hasStatus(frame)) onBurst(frame);
    });
    const listening = settings.keying && { rts: settings.keying.active === "low" };
    const listener = { data: (bytes: Buffer) => this.#receiver.push(bytes), restart: () => this.#receiver.reset() };
    this.link = new Link(settings, { ...HART_PORT_SETTINGS, ...listening }, context, listener);
  }

  /** One request. Gives its reply, which may be damaged, or undefined for silence. */
  async exchange(
    request: HartFrame,
    preambles: number,
    replyMs: number,
    signal: AbortSignal,
  ): Promise<ParsedFrame | undefined> {
    const bytes = encodeHartFrame(request, preambles);
    await this.#awaitTurn(signal);
    this.#frames.drain();
    const sentAt = await this.#transmit(bytes, signal);
    const deadline = sentAt + replyMs;
    for (;;) {
      const frame = await this.#frames.poll(Math.max(CHARACTER_MS, deadline - performance.now()), signal);
      if (frame && isReplyTo(request, frame)) return frame;
      // A reply that has begun may finish: the longest takes over two seconds.
      const overdue = performance.now() - deadline;
      const mayYetCome = this.#receiver.isBusy || this.#frames.size > 0;
      if (overdue > (mayYetCome ? LONGEST_FRAME_MS : 0)) return undefined;
    }
  }

  /** A line that is never free is sent on all the same, and the retries deal with it. */
  async #awaitTurn(signal: AbortSignal): Promise<void> {
    const giveUpAt = performance.now() + LONGEST_FRAME_MS;
    while (!this.#isOurTurn() && performance.now() < giveUpAt) await pause(CHARACTER_MS / 2, signal);
  }

  #isOurTurn(): boolean {
    if (this.#receiver.isBusy) return false;
    if (!this.#lastFrame) return true;
    const { frame, at } = this.#lastFrame;
    const silence = performance.now() - at;
    const isOurs = frame.primary === (this.settings.master === "primary");
    // A reply or burst that is addressed to one master gives the line to the other, unless a burst is due first.
    if (frame.type !== "request" && !isOurs && (frame.type === "burst" || !frame.burst)) return true;
    const isContested = frame.burst || !isOurs;
    return silence >= (isContested ? QUIET_MS[this.settings.master] : this.settings.pause);
  }

  /** Gives the time at which the last byte leaves the modem. */
  async #transmit(bytes: Buffer, signal: AbortSignal): Promise<number> {
    const { keying } = this.settings;
    if (!keying) return this.#write(bytes, signal);
    await this.link.setLines({ rts: keying.active === "high" });
    try {
      await pause(keying.lead, signal);
      const sentAt = await this.#write(bytes, signal);
      // By the clock, because a drain can return 20 ms late and would hold the carrier into the reply.
      await pause(sentAt + keying.tail - performance.now(), signal);
      return sentAt;
    } finally {
      await this.link.setLines({ rts: keying.active === "low" });
    }
  }

  async #write(bytes: Buffer, signal: AbortSignal): Promise<number> {
    const late = timedOut(`${this.link.name} did not take the request`, Math.round(LONGEST_FRAME_MS));
    await within(LONGEST_FRAME_MS, signal, late, (limited) => this.link.write(bytes, limited));
    return performance.now() + bytes.length * CHARACTER_MS;
  }
}
