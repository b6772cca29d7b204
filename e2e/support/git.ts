import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { type Files, scratchFolder, writeFiles } from "./scratch.ts";

const GIT_ENVIRONMENT = {
  ...process.env,
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_AUTHOR_NAME: "Engineer 1",
  GIT_AUTHOR_EMAIL: "engineer@example.com",
  GIT_COMMITTER_NAME: "Engineer 1",
  GIT_COMMITTER_EMAIL: "engineer@example.com",
};

/** A working tree on the branch `main`. */
export class Repository {
  readonly folder = scratchFolder();

  constructor() {
    this.git("init", "--quiet", "--initial-branch=main", "--template=");
  }

  git(...args: string[]): string {
    return execFileSync("git", args, { cwd: this.folder, env: GIT_ENVIRONMENT, encoding: "utf8" }).trim();
  }

  /** Returns the commit's SHA. */
  commit(files: Files, message = "Change the procedure"): string {
    writeFiles(this.folder, files);
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", message);
    return this.git("rev-parse", "HEAD");
  }

  /** Not synchronous, since the git server may be in this process. */
  async push(url: string, ref = "main"): Promise<void> {
    await promisify(execFile)("git", ["push", "--quiet", url, ref], { cwd: this.folder, env: GIT_ENVIRONMENT });
  }
}

export interface GitServer {
  /** The address of its one repository. */
  url: string;
  /** `user:password`. While it is set, a request without it is refused. */
  login?: string;
  /** Awaited before a request for a commit's objects is served. */
  beforeFetch?(request: string): Promise<unknown> | undefined;
  close(): void;
}

function runBackend(root: string, request: http.IncomingMessage, body: Buffer, response: http.ServerResponse): void {
  const { pathname, search } = new URL(request.url ?? "", "http://127.0.0.1");
  const env = {
    ...GIT_ENVIRONMENT,
    ...{ GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: "1", REMOTE_USER: "tester", REQUEST_METHOD: request.method },
    ...{ PATH_INFO: pathname, QUERY_STRING: search.slice(1), CONTENT_TYPE: request.headers["content-type"] },
    HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
    GIT_PROTOCOL: String(request.headers["git-protocol"] ?? ""),
  };
  const backend = execFile("git", ["http-backend"], { env, encoding: "buffer", maxBuffer: 2 ** 28 }, (_, output) => {
    const end = output.indexOf("\r\n\r\n");
    const lines = output.toString("latin1", 0, end).split("\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
    response.writeHead(Number.parseInt(Status, 10), headers).end(output.subarray(end + 4));
  });
  backend.stdin?.on("error", () => {}).end(body);
}

/** Git's own HTTP server, on loopback, with one empty repository. */
export async function startGitServer(): Promise<GitServer> {
  const root = scratchFolder();
  const init = ["init", "--quiet", "--bare", "--initial-branch=main", "--template=", path.join(root, "board.git")];
  execFileSync("git", init, { env: GIT_ENVIRONMENT });
  const listener = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (server.login && request.headers.authorization !== `Basic ${btoa(server.login)}`) {
      response.writeHead(401, { "www-authenticate": 'Basic realm="git"' }).end();
      return;
    }
    if (body.includes("command=fetch")) await server.beforeFetch?.(body.toString("latin1"));
    runBackend(root, request, body, response);
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const server: GitServer = {
    url: `http://127.0.0.1:${(listener.address() as AddressInfo).port}/board.git`,
    close: () => listener.close().closeAllConnections(),
  };
  return server;
}

/** Holds the fetches of one commit until `release` is called. `reached` resolves when the first arrives. */
export function holdFetch(server: GitServer, sha: string): { reached: Promise<unknown>; release(): void } {
  const events = new EventTarget();
  const [reached, released] = [once(events, "reached"), once(events, "released")];
  server.beforeFetch = (request) => {
    if (!request.includes(`want ${sha}`)) return undefined;
    events.dispatchEvent(new Event("reached"));
    return released;
  };
  return { reached, release: () => void events.dispatchEvent(new Event("released")) };
}
