import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { z } from "zod";
import { JiglineError } from "../../../core/errors/error.ts";
import { parseInput } from "../../../core/errors/parse-input.ts";
import { readAll } from "../../api/body.ts";
import type { Handler } from "../../api/handler.ts";
import { parseJson } from "../../api/json.ts";
import { enqueue } from "../../jobs/job.ts";
import { BRANCH_PREFIX } from "./refs.ts";
import { followPush, isTracked } from "./sync.ts";

/** A repository that is away is asked again for about an hour. */
const FOLLOW_ATTEMPTS = 9;

const push = z.object({ ref: z.string().max(1000), after: z.string().optional() });

interface Delivery {
  headers: Headers;
  body: Buffer;
}

function isSame(given: string | null, expected: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return given !== null && timingSafeEqual(digest(given), digest(expected));
}

function hasStandardSignature({ headers, body }: Delivery, secret: string): boolean {
  try {
    new Webhook(secret).verify(body, Object.fromEntries(headers));
    return true;
  } catch {
    return false;
  }
}

/** The check is picked by our own settings. Picking it by the headers would let a sender choose the weakest. */
function isAuthentic(delivery: Delivery, provider: string | null, secret: string): boolean {
  const { headers, body } = delivery;
  if (provider === "github") {
    const signature = createHmac("sha256", secret).update(body).digest("hex");
    return isSame(headers.get("x-hub-signature-256"), `sha256=${signature}`);
  }
  if (secret.startsWith("whsec_")) return hasStandardSignature(delivery, secret);
  return isSame(headers.get("x-gitlab-token"), secret);
}

function readPush({ headers, body }: Delivery): z.output<typeof push> {
  const isForm = headers.get("content-type")?.startsWith("application/x-www-form-urlencoded");
  const inForm = isForm ? new URLSearchParams(body.toString()).get("payload") : null;
  return parseInput(push, parseJson(inForm ?? body.toString()));
}

/** An event that is of no interest is answered with 200 too, since GitLab disables a webhook that keeps failing. */
export const receivePush: Handler<"repositories.push"> = async ({ context, headers, body }, { id }) => {
  const procedure = await context.db.procedure.findUnique({ where: { id } });
  const secret = procedure?.push_secret && context.secrets.decrypt(procedure.push_secret);
  const delivery = { headers, body: await readAll(secret ? body : []) };
  if (!procedure || !secret || !isAuthentic(delivery, procedure.push_provider, secret)) {
    throw new JiglineError("unauthenticated", "Unauthorized: the webhook's signature or token is wrong.", {
      suggestion: "Make a new secret in the procedure's repository settings, and give it to the git host.",
    });
  }
  const ignored = (message: string) => ({ accepted: false, message });
  const event = headers.get(`x-${procedure.push_provider}-event`);
  if (event === "ping") return ignored("The webhook works.");
  if (event !== "push" && event !== "Push Hook") return ignored("Only pushes to branches are built.");
  const { ref, after = "" } = readPush(delivery);
  if (!ref.startsWith(BRANCH_PREFIX)) return ignored("Only pushes to branches are built.");
  const branch = ref.slice(BRANCH_PREFIX.length);
  if (!isTracked(procedure, branch)) return ignored(`The branch ${branch} is excluded.`);
  await enqueue(context.pool, followPush, { id, branch }, { maxAttempts: FOLLOW_ATTEMPTS });
  if (/^0+$/.test(after)) return ignored(`The branch ${branch} was deleted. Its deployments stay.`);
  return { accepted: true, message: `The branch ${branch} will be built, unless its commit has been seen.` };
};
