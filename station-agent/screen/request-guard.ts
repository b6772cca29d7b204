/** Keeps other web pages, in a browser that can reach the agent, from reading or driving it. */
import type { IncomingMessage } from "node:http";
import net from "node:net";
import os from "node:os";

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, "").replace(/^::ffff:/, "");
  return bare === "localhost" || bare === "::1" || (net.isIPv4(bare) && bare.startsWith("127."));
}

function hostNameOf({ headers }: IncomingMessage): string | undefined {
  return /^(\[[0-9a-f:.]+\]|[\w.-]+)(:\d+)?$/.exec(headers.host?.toLowerCase() ?? "")?.[1];
}

export interface GuardOptions {
  /** It listens beyond loopback. */
  open: boolean;
  /** Further names by which it may be reached. */
  names: readonly string[];
}

/** A page can point a name of its own at this machine, but it cannot make the browser send our name for it. */
function isOurHost(name: string, { open, names }: GuardOptions): boolean {
  if (isLoopback(name) || names.some((each) => each.toLowerCase() === name)) return true;
  const own = os.hostname().toLowerCase();
  return open && (net.isIP(name.replace(/^\[|\]$/g, "")) !== 0 || name === own || name === `${own}.local`);
}

function comesFromOurPage({ headers, method, url = "" }: IncomingMessage): boolean {
  const own = ["http", "https"].map((scheme) => `${scheme}://${headers.host?.toLowerCase()}`);
  if (headers.origin !== undefined && !own.includes(headers.origin)) return false;
  // A script or image tag sends no Origin. `j` would ask socket.io for JSONP, which such a tag can read.
  if (new URLSearchParams(url.split("?")[1]).has("j")) return false;
  const site = headers["sec-fetch-site"];
  const isLinkToPage = method === "GET" && headers["sec-fetch-dest"] === "document" && url.split("?")[0] === "/";
  return site === undefined || site === "same-origin" || site === "none" || isLinkToPage;
}

/** Why the request is refused, if it is. */
export function refusalOf(request: IncomingMessage, options: GuardOptions): string | undefined {
  const name = hostNameOf(request);
  if (!name || !isOurHost(name, options)) return "The station does not answer to this host name.";
  return comesFromOurPage(request) ? undefined : "The station answers only its own page.";
}

/** A browser on the station itself. Any other has to pair, and so does one that came through a proxy here. */
export function isAtTheStation(request: IncomingMessage): boolean {
  const proxied = ["x-forwarded-for", "forwarded", "x-real-ip"].some((header) => header in request.headers);
  return !proxied && isLoopback(request.socket.remoteAddress ?? "") && isLoopback(hostNameOf(request) ?? "");
}
