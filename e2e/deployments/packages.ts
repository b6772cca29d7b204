/** A wheel, an npm package and a registry that serves both, all made here. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { create } from "tar";
import { SYSTEM_PYTHON } from "../support/peer-list.ts";
import { type Files, scratchFolder } from "../support/scratch.ts";

export interface Wheel {
  file: string;
  bytes: Buffer;
}

/** Its module has one name, `VERSION`. */
export function makeWheel(
  name: string,
  version: string,
  { tag = "py3-none-any", requires = [] as string[] } = {},
): Wheel {
  const info = `${name}-${version}.dist-info`;
  const headers = ["Metadata-Version: 2.1", `Name: ${name}`, `Version: ${version}`];
  const cwd = scratchFolder({
    [`${name}.py`]: `VERSION = "${version}"\n`,
    [`${info}/METADATA`]: [...headers, ...requires.map((each) => `Requires-Dist: ${each}`), ""].join("\n"),
    [`${info}/WHEEL`]: `Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: ${tag}\n`,
    [`${info}/RECORD`]: "",
  });
  const file = `${name}-${version}-${tag}.whl`;
  execFileSync(SYSTEM_PYTHON, ["-S", "-m", "zipfile", "-c", file, `${name}.py`, info], { cwd });
  return { file, bytes: fs.readFileSync(path.join(cwd, file)) };
}

export function tarballOf(files: Files, prefix?: string): Buffer {
  const cwd = scratchFolder(files);
  return create({ cwd, prefix, gzip: true, sync: true }, fs.readdirSync(cwd)).read() ?? Buffer.alloc(0);
}

export async function startRegistry() {
  const served = new Map<string, { type: string; body: string | Buffer }>();
  const wheels: string[] = [];
  const server = http.createServer((request, response) => {
    const found = served.get(decodeURIComponent(request.url ?? ""));
    response.writeHead(found ? 200 : 404, { "content-type": found?.type ?? "text/plain" }).end(found?.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const cache = scratchFolder();

  return {
    /** Points npm and pip at this registry and at no other. */
    environment: {
      npm_config_registry: `${url}/`,
      npm_config_cache: cache,
      npm_config_noproxy: "127.0.0.1",
      no_proxy: "127.0.0.1",
      PIP_CONFIG_FILE: "/dev/null",
      PIP_INDEX_URL: `${url}/simple`,
      PIP_EXTRA_INDEX_URL: "",
      PIP_NO_CACHE_DIR: "1",
      JIGLINE_PYTHON: SYSTEM_PYTHON,
    },
    /** Returns its entry for a lock file. */
    publishPackage(name: string, files: Files, more: object = {}) {
      const manifest = { name, version: "1.0.0", ...more };
      const body = tarballOf({ "package.json": JSON.stringify(manifest), ...files }, "package");
      const integrity = `sha512-${createHash("sha512").update(body).digest("base64")}`;
      const versions = { "1.0.0": { ...manifest, dist: { tarball: `${url}/${name}.tgz`, integrity } } };
      served.set(`/${name}.tgz`, { type: "application/octet-stream", body });
      served.set(`/${name}`, { type: "application/json", body: JSON.stringify({ name, versions }) });
      return { version: "1.0.0", integrity, ...more };
    },
    publishWheel({ file, bytes }: Wheel): void {
      const name = file.split("-")[0];
      wheels.push(file);
      const links = wheels
        .filter((each) => each.startsWith(`${name}-`))
        .map((each) => `<a href="/${each}">${each}</a>`);
      served.set(`/${file}`, { type: "application/octet-stream", body: bytes });
      served.set(`/simple/${name}/`, { type: "text/html", body: `<!DOCTYPE html>${links.join("")}` });
    },
    close: () => server.close().closeAllConnections(),
  };
}

/** A package.json that depends on `direct`, and a lock file of all of `locked`. */
export function lockedFiles(locked: Record<string, object>, direct = Object.keys(locked)): Files {
  const dependencies = Object.fromEntries(direct.map((name) => [name, "1.0.0"]));
  const packages = Object.fromEntries(Object.entries(locked).map(([name, entry]) => [`node_modules/${name}`, entry]));
  return {
    "package.json": JSON.stringify({ dependencies }),
    "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages: { "": { dependencies }, ...packages } }),
  };
}

/** Records, as `code`, the version of the module `probe`. */
export const PYTHON_FILES: Files = {
  "procedure.yaml": "name: Board\nmain:\n  - { name: Read, python: 'phases.read:read' }\n",
  "phases/read.py": "import probe\n\ndef read(measurements):\n    measurements.code = probe.VERSION\n",
};
