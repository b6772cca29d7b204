import path from "node:path";
import { JiglineError } from "../../../core/errors/error.ts";
import { buildSettings } from "../settings.ts";

export type Transport = "https" | "http" | "ssh" | "git" | "file";

// A user or a host never starts with a dash, which ssh would read as an option.
const HOST = String.raw`(?:\w[\w.-]*|\[[\da-f:.]+\])`;
const USER = String.raw`(?:\w[\w.+-]*@)?`;
const FORMS: [Transport, RegExp][] = [
  ["https", new RegExp(String.raw`^https://(?:[^/\s]+@)?${HOST}(?::\d+)?(?:/[^\s?#]*)?$`, "i")],
  ["http", new RegExp(String.raw`^http://(?:[^/\s]+@)?${HOST}(?::\d+)?(?:/[^\s?#]*)?$`, "i")],
  ["ssh", new RegExp(String.raw`^ssh://${USER}${HOST}(?::\d+)?/[\w~./@%+-]+$`, "i")],
  ["git", new RegExp(String.raw`^git://${HOST}(?::\d+)?/[\w~./@%+-]+$`, "i")],
  ["ssh", new RegExp(String.raw`^${USER}${HOST}:(?!//|-)[\w~./@%+-]+$`, "i")],
];

function refusal(message: string, suggestion: string): JiglineError {
  return new JiglineError("invalid_argument", message, { argument: "repository_url", suggestion });
}

/** Refuses any address but a plain one. The refusal does not repeat the address, which may hold a token. */
export function transportOf(url: string): Transport {
  const isLocal = path.isAbsolute(url) || url.startsWith("file://");
  if (isLocal && !buildSettings().allowLocalRepositories) {
    throw refusal(
      "A repository cannot be a path on this server.",
      "Give an HTTPS or SSH address, or start the server with JIGLINE_ALLOW_LOCAL_REPOSITORIES=1.",
    );
  }
  const transport = isLocal ? "file" : FORMS.find(([, form]) => form.test(url))?.[0];
  if (transport && !/\p{Cc}/u.test(url)) return transport;
  throw refusal(
    "That is not the address of a git repository.",
    "Write it as https://HOST/PATH, ssh://USER@HOST/PATH or USER@HOST:PATH.",
  );
}
