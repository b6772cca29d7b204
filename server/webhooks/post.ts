import dns from "node:dns/promises";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { evidentAddresses, hostOf, permittedAddresses } from "./address-guard.ts";

const KEPT_ANSWER_CHARACTERS = 500;

export type Resolver = (host: string) => Promise<string[]>;

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: string;
  allowList: readonly string[];
  signal: AbortSignal;
}

export interface Answer {
  status: number;
  retryAfter: string | undefined;
  /** The start of the body of a refusal. */
  text: string;
}

const lookUps = new Map<string, Promise<string[]>>();

/** Look-ups share a few threads, so one slow name must not take several of them. */
const resolveName: Resolver = (host) => {
  const pending =
    lookUps.get(host) ??
    dns
      .lookup(host, { all: true })
      .then((found) => found.map(({ address }) => address))
      .finally(() => lookUps.delete(host));
  lookUps.set(host, pending);
  return pending;
};

/** The socket asks this in place of DNS, so the address that was checked is the one connected to. */
function checkedLookUp(host: string, allowList: readonly string[], resolve: Resolver): LookupFunction {
  async function lookUp() {
    const addresses = permittedAddresses(host, evidentAddresses(host) ?? (await resolve(host)), allowList);
    return addresses.map((address) => ({ address, family: isIP(address) }));
  }
  return (_name, { all }, answer) => {
    lookUp().then(
      (found) => (all ? answer(null, found) : answer(null, found[0]?.address ?? "", found[0]?.family)),
      (error) => answer(error, ""),
    );
  };
}

async function startOf(response: http.IncomingMessage): Promise<string> {
  let text = "";
  try {
    for await (const piece of response.setEncoding("utf8")) {
      text += piece;
      if (text.length >= KEPT_ANSWER_CHARACTERS) break;
    }
  } catch {
    // The status has already said how it went.
  }
  return text.slice(0, KEPT_ANSWER_CHARACTERS).trim();
}

/** One request on a connection of its own. It follows no redirect and uses no proxy. */
export async function post({ url, headers, body, allowList, signal }: Post, resolve = resolveName): Promise<Answer> {
  const target = new URL(url);
  const host = hostOf(target);
  // A socket makes no look-up for an address.
  if (isIP(host)) permittedAddresses(host, [host], allowList);
  const request = (target.protocol === "https:" ? https : http).request(target, {
    method: "POST",
    headers: { ...headers, "content-length": Buffer.byteLength(body) },
    agent: false,
    lookup: checkedLookUp(host, allowList, resolve),
    signal,
  });
  request.on("error", () => {});
  request.on("upgrade", (_response, socket) => {
    socket.destroy();
    request.emit("error", new Error("The endpoint asked to switch protocols."));
  });
  try {
    const [response] = (await once(request.end(body), "response")) as [http.IncomingMessage];
    const status = response.statusCode ?? 0;
    return { status, retryAfter: response.headers["retry-after"], text: status < 300 ? "" : await startOf(response) };
  } finally {
    request.destroy();
  }
}
