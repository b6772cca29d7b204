import { Webhook } from "standardwebhooks";
import type { DeliveryAttempt } from "../../core/api/webhooks.ts";
import { isJiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import { VERSION } from "../../core/version.ts";
import type { ServerContext } from "../context.ts";
import { storableText } from "../database/storable.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { type Answer, post } from "./post.ts";
import { askedWaitMs } from "./retry-schedule.ts";

const TIMEOUT_SECONDS = 15;

export interface Outgoing {
  id: string;
  url: string;
  body: string;
  /** Encrypted. Two during a rotation. */
  secrets: string[];
}

export interface Attempted {
  attempt: DeliveryAttempt;
  askedWaitMs: number;
}

/** SQL for `Outgoing.secrets`, of `webhooks w`. */
export const SECRETS_SQL = `array_remove(
  ARRAY[w.secret, CASE WHEN w.previous_secret_expires_at > now() THEN w.previous_secret END], NULL)`;

export async function readAllowList({ pool, webhookAllow }: ServerContext): Promise<string[]> {
  return [...webhookAllow, ...(await readSiteSettings(pool)).webhook_allow];
}

function signedHeaders(context: ServerContext, { id, body, secrets }: Outgoing, at: Date): Record<string, string> {
  const signatures = secrets.map((secret) => new Webhook(context.secrets.decrypt(secret)).sign(id, at, body));
  return {
    "content-type": "application/json",
    "user-agent": `Jigline/${VERSION}`,
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(at.getTime() / 1000)),
    "webhook-signature": signatures.join(" "),
  };
}

function faultOf({ status, text }: Answer): string | null {
  if (status >= 200 && status < 300) return null;
  if (status >= 300 && status < 400) return `Answered ${status}. Redirects are not followed: give the final address.`;
  return text ? `Answered ${status}: ${storableText(text)}` : `Answered ${status}.`;
}

function describe(error: unknown): string {
  if (isJiglineError(error)) return `${error.message} ${error.suggestion ?? ""}`.trim();
  if (systemCodeOf(error) === "ABORT_ERR") return `No answer within ${TIMEOUT_SECONDS} seconds.`;
  return storableText(`No answer: ${messageOf(error) || systemCodeOf(error)}`);
}

/** Signs and posts once. What the endpoint does wrong is in the result, and is not thrown. */
export async function attemptDelivery(
  context: ServerContext,
  outgoing: Outgoing,
  cancel: AbortSignal,
): Promise<Attempted> {
  const allowList = await readAllowList(context);
  const at = new Date();
  const started = performance.now();
  const ended = (status: number | null, error: string | null): DeliveryAttempt => ({
    at: at.toISOString(),
    duration_ms: Math.round(performance.now() - started),
    status,
    error,
  });
  const cutOff = new AbortController();
  const abort = () => cutOff.abort();
  const timer = setTimeout(abort, TIMEOUT_SECONDS * 1000);
  cancel.addEventListener("abort", abort);
  try {
    const headers = signedHeaders(context, outgoing, at);
    const answer = await post({ url: outgoing.url, body: outgoing.body, headers, allowList, signal: cutOff.signal });
    return { attempt: ended(answer.status, faultOf(answer)), askedWaitMs: askedWaitMs(answer.retryAfter) };
  } catch (error) {
    return { attempt: ended(null, cancel.aborted ? "The server was stopping." : describe(error)), askedWaitMs: 0 };
  } finally {
    clearTimeout(timer);
    cancel.removeEventListener("abort", abort);
  }
}
