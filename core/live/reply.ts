import { z } from "zod";
import { CODES } from "../errors/codes.ts";
import { type ErrorFields, errorFields, JiglineError } from "../errors/error.ts";

const errorShape = z.looseObject({ code: z.string(), message: z.string() });

/** An error as it crosses a socket. A code from a later release is kept as it came. */
export const errorSchema = z.custom<ErrorFields>((value) => errorShape.safeParse(value).success, "an error");

/** The acknowledgement of every request. `error.argument` names the field at fault, where there is one. */
export const replySchema = z.union([
  z.object({ ok: z.literal(true), value: z.unknown().optional() }),
  z.object({ ok: z.literal(false).default(false), error: errorSchema }),
]);
export type Reply = z.output<typeof replySchema>;

export async function replyOf(work: () => unknown): Promise<Reply> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, error: errorFields(error) };
  }
}

/** The value in the other side's reply, or its error thrown here. */
export function valueOfReply(received: unknown): unknown {
  const reply = replySchema.parse(received);
  if (reply.ok) return reply.value;
  const { code, message, ...details } = reply.error;
  throw new JiglineError(Object.hasOwn(CODES, code) ? code : "conflict", message, details);
}

/** What socket.io middleware passes to `next`, so that the other side's `connect_error` has the fields as `data`. */
export function connectError(error: unknown): Error & { data: ErrorFields } {
  const data = errorFields(error);
  return Object.assign(new Error(data.message), { data });
}
