import { createHmac, timingSafeEqual } from "node:crypto";
import { JiglineError } from "../../core/errors/error.ts";
import type { Call } from "../api/handler.ts";
import type { ServerContext } from "../context.ts";

const LIFETIME_SECONDS = 3600;

type Use = "upload" | "download";

function signature({ secrets }: ServerContext, use: Use, id: string, expires: string): Buffer {
  return createHmac("sha256", secrets.derive("attachment links")).update(`${use} ${id} ${expires}`).digest();
}

/** TofuPilot's clients send no credential to these addresses, so the address itself is one, for one use of one file. */
export function signedLink(
  { context, origin }: Pick<Call, "context" | "origin">,
  use: Use,
  id: string,
  now = Date.now(),
): string {
  const expires = String(Math.ceil(now / 1000) + LIFETIME_SECONDS);
  return `${origin}/api/v2/attachments/${id}/content?token=${expires}.${signature(context, use, id, expires).toString("hex")}`;
}

export function checkLink(context: ServerContext, use: Use, id: string, token: string): void {
  const [, expires = "", hex = ""] = /^(\d+)\.([0-9a-f]{64})$/.exec(token) ?? [];
  const current = Number(expires) * 1000 > Date.now();
  if (current && timingSafeEqual(Buffer.from(hex, "hex"), signature(context, use, id, expires))) return;
  throw new JiglineError("link_invalid", `This ${use} link is invalid or has expired.`, {
    suggestion: "Ask for a new one: a link lasts an hour.",
  });
}
