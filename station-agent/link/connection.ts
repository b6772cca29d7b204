import fs from "node:fs";
import tls from "node:tls";
import { type Dispatcher, EnvHttpProxyAgent, fetch, type RequestInit } from "undici";
import { type Client, createClient } from "../../core/api/client.ts";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import { digestHeaderOf } from "../../procedure/content-digest.ts";

/** Of silence, not of the whole request, so that a large attachment can take as long as it needs. */
const SILENCE_TIMEOUT_MS = 30_000;
const LOOPBACK_HOSTS = "localhost,127.0.0.1,[::1]";

type Network = StationSettings["network"];

/** The way to the server, through the station's proxy and with its certificate authorities. */
export interface ServerConnection {
  url: string;
  key: string | undefined;
  client: Client;
  dispatcher: Dispatcher;
  /** Ends the requests that are under way. */
  close(): Promise<void>;
}

function readCertificates(file: string): string {
  const fault = (why: string): JiglineError =>
    new JiglineError("settings_invalid", `The certificates in ${file} cannot be used: ${why}`, {
      argument: "network.ca_file",
      suggestion: "Name a PEM file that holds your certificate authority's certificate.",
    });
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8");
  } catch (error) {
    throw fault(messageOf(error));
  }
  if (!text.includes("-----BEGIN CERTIFICATE-----")) throw fault("the file is not PEM.");
  return text;
}

/** A list of our own replaces Node's, so it has to repeat all that Node would have trusted. */
function authoritiesWith(file: string): string[] {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  const inherited = extra && fs.existsSync(extra) ? [fs.readFileSync(extra, "utf8")] : [];
  return [...tls.rootCertificates, ...inherited, readCertificates(file)];
}

/** A proxy from the environment could not reach this computer's loopback. */
function exemptHosts(): string {
  const listed = process.env.no_proxy ?? process.env.NO_PROXY ?? "";
  return listed === "*" ? listed : `${LOOPBACK_HOSTS},${listed}`;
}

function dispatcherFor({ proxy, ca_file }: Network): Dispatcher {
  const trust = ca_file ? { ca: authoritiesWith(ca_file) } : {};
  return new EnvHttpProxyAgent({
    httpProxy: proxy,
    httpsProxy: proxy,
    // A proxy named in station.yaml is meant for this very server.
    noProxy: proxy ? "" : exemptHosts(),
    connect: trust,
    requestTls: trust,
    proxyTls: trust,
    headersTimeout: SILENCE_TIMEOUT_MS,
    bodyTimeout: SILENCE_TIMEOUT_MS,
  });
}

/** Takes the address with or without `/api` and a final slash. */
export function serverAddress(written: string): string {
  const url = URL.canParse(written.trim()) ? new URL(written.trim()) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username) {
    throw new JiglineError("invalid_argument", "The server's address must be an http or https URL with no user name.", {
      argument: "--server",
      suggestion: "Give the dashboard's address, such as http://127.0.0.1:3000.",
    });
  }
  return url.origin + url.pathname.replace(/(\/api(\/v2)?)?\/*$/, "");
}

function withDigest(init: RequestInit): RequestInit {
  if (typeof init.body !== "string") return init;
  return { ...init, headers: { ...(init.headers as Record<string, string>), ...digestHeaderOf(init.body) } };
}

export function connectTo(address: string, key: string | undefined, network: Network): ServerConnection {
  const url = serverAddress(address);
  const dispatcher = dispatcherFor(network);
  const client = createClient({
    url,
    apiKey: key,
    // undici declares its own copies of the fetch types.
    fetch: (target, init) =>
      fetch(target, { ...withDigest(init as RequestInit), dispatcher }) as unknown as Promise<Response>,
  });
  return { url, key, client, dispatcher, close: () => dispatcher.destroy() };
}
