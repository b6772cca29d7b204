import type { PlugCall } from "../../core/run/parts.ts";
import type { PlugReply, PlugRequest } from "../workers/protocol.ts";
import { BOUNDS } from "./bounds.ts";

const toMicroseconds = (ms: number) => Math.round(ms * 1000) / 1000;

/** Where an attempt's seconds went. The items of a generator add to the call that made it. */
export class CallTiming {
  readonly calls: PlugCall[] = [];
  private readonly latest = new Map<string, PlugCall>();

  note(plugKey: string, request: PlugRequest, reply: PlugReply, startMs: number, endMs: number): void {
    if (reply.kind === "method" || reply.kind === "object") return;
    const name = `${plugKey}.${request.member}`;
    const earlier = this.latest.get(name);
    const continues = request.op === "next" || request.op === "end";
    const error = reply.kind === "fault" ? reply.fault.types[0] : undefined;
    if (earlier && (continues || this.calls.length >= BOUNDS.plugCallsInAttempt)) {
      earlier.duration_ms = toMicroseconds(earlier.duration_ms + endMs - startMs);
      earlier.error ??= error;
      if (!continues) earlier.count = (earlier.count ?? 1) + 1;
    } else if (this.calls.length < 2 * BOUNDS.plugCallsInAttempt) {
      const duration_ms = toMicroseconds(endMs - startMs);
      const call = { plug_key: plugKey, method: request.member, start_ms: startMs, duration_ms, error };
      this.calls.push(call);
      this.latest.set(name, call);
    }
  }
}
