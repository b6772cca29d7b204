import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { type Front, type Pass, relay } from "../../e2e/support/front.ts";
import { within } from "../../e2e/support/within.ts";
import type { Dice } from "./dice.ts";
import type { Fault, Lane } from "./lane.ts";

/** How long a fault lies in wait for a request to strike. */
const AMBUSH_MS = 6000;

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  pass: Pass;
  /** From 0 to 1: where in the bytes to strike. */
  place: number;
}

const isUpload = ({ method }: IncomingMessage): boolean => method !== "GET";
const isAny = (): boolean => true;

/** Deals with the next request that `wanted` picks. */
function ambush(
  front: Front,
  wanted: (request: IncomingMessage) => boolean,
  act: (exchange: Exchange) => unknown,
): Fault {
  return async (dice) => {
    const place = dice.between(0, 999) / 1000;
    let struck = false;
    front.meddle = (request, response, pass) => {
      if (struck || !wanted(request)) return false;
      struck = true;
      Promise.resolve(act({ request, response, pass, place })).catch(() => response.destroy());
      return true;
    };
    await within(AMBUSH_MS, () => struck);
    front.meddle = () => false;
    return struck;
  };
}

async function loseReply({ response, pass }: Exchange): Promise<void> {
  await buffer(await pass());
  response.destroy();
}

function answerWithPage({ request, response }: Exchange): void {
  request.resume();
  response.writeHead(200, { "content-type": "text/html" }).end("<h1>Sign in to the guest network</h1>");
}

async function garbleReply({ response, pass, place }: Exchange): Promise<void> {
  const answer = await pass();
  const body = await buffer(answer);
  const from = Math.floor(body.length * place);
  response
    .writeHead(answer.statusCode ?? 502, answer.headers)
    .end(body.fill(0, from, Math.min(body.length, from + 16)));
}

/** Changes one digit, which leaves JSON as valid as it was. */
async function garbleUpload({ request, response, pass, place }: Exchange): Promise<void> {
  const body = await buffer(request);
  const digits = [...body.toString("latin1").matchAll(/[2-9]/g)];
  const at = digits[Math.floor(digits.length * place)]?.index;
  if (at !== undefined) body.writeUInt8(body.readUInt8(at) ^ 1, at);
  relay(await pass(body), response);
}

async function cut(front: Front, dice: Dice): Promise<boolean> {
  const struck = front.connections() > 0;
  front.setDown(true);
  await sleep(dice.between(50, 1500));
  front.setDown(false);
  return struck;
}

async function stall(front: Front, dice: Dice): Promise<boolean> {
  const over = sleep(dice.between(300, 3000));
  let struck = false;
  const hold = (): Promise<void> => {
    struck = true;
    return over;
  };
  front.tamper = (chunk) => hold().then(() => chunk);
  front.meddle = (_request, response, pass) => {
    hold()
      .then(async () => relay(await pass(), response))
      .catch(() => response.destroy());
    return true;
  };
  await over;
  [front.tamper, front.meddle] = [(chunk) => chunk, () => false];
  return struck;
}

async function garbleSocket(front: Front): Promise<boolean> {
  let struck = false;
  front.tamper = (chunk) => {
    if (!struck) chunk.fill(0, 0, Math.min(chunk.length, 8));
    struck = true;
    return chunk;
  };
  await within(AMBUSH_MS, () => struck);
  front.tamper = (chunk) => chunk;
  return struck;
}

export function linkLane(name: string, front: Front): Lane {
  return {
    name: `link of ${name}`,
    pause: (dice) => sleep(dice.between(100, 1200)),
    faults: {
      "link cut": (dice) => cut(front, dice),
      "link stalled": (dice) => stall(front, dice),
      "socket garbled": () => garbleSocket(front),
      "upload garbled": ambush(front, isUpload, garbleUpload),
      "reply garbled": ambush(front, isAny, garbleReply),
      "reply lost after the commit": ambush(front, isUpload, loseReply),
      "HTML page with status 200": ambush(front, isAny, answerWithPage),
    },
  };
}
