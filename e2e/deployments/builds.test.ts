import fs from "node:fs";
import path from "node:path";
import { Header } from "tar";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import type { Client } from "../../core/api/client.ts";
import { type ArchiveEntry, tarOf } from "../../procedure/artifact/archive.ts";
import { readAll } from "../../server/api/body.ts";
import { hasPythonModule } from "../support/peer-list.ts";
import { lacks } from "../support/peers.ts";
import { type Files, scratchFolder, writeFiles } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { lockedFiles, makeWheel, PYTHON_FILES, startRegistry, tarballOf } from "./packages.ts";
import { artifactOf, boardFiles, built, logOf, newProject } from "./project.ts";

const SERVER_SECRET = "a-secret-in-a-file-of-the-server";

let server: TestServer;
let client: Client;
let registry: Awaited<ReturnType<typeof startRegistry>>;
let outside: string;
/** Code of a repository's would make this file. */
let trace: string;

beforeAll(async () => {
  [server, registry] = await Promise.all([startTestServer(), startRegistry()]);
  ({ client } = server);
  outside = scratchFolder({ "secret.ts": `export const VERSION = "${SERVER_SECRET}";`, "rows.csv": "a\n1" });
  trace = path.join(outside, "ran");
});
beforeEach(() => {
  const environment = { ...registry.environment, JIGLINE_ALLOW_LOCAL_REPOSITORIES: "1" };
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
});
afterEach(() => {
  vi.unstubAllEnvs();
  expect(fs.existsSync(trace)).toBe(false);
});
afterAll(async () => {
  registry.close();
  await server.close();
});

const pathsOf = ({ files }: { files: { path: string }[] }): string[] => files.map((file) => file.path);
const leavesTrace = (): string => `require("fs").writeFileSync(${JSON.stringify(trace)}, "");`;

async function failureOf(files: Files): Promise<string> {
  const deployment = await (await newProject(client)).deploy(files);
  expect(deployment).toMatchObject({ status: "failed", artifact_sha256: null });
  return logOf(deployment);
}

test("the same commit gives the same bytes, on another server too, and runs none of its code", async () => {
  const project = await newProject(client);
  const long = `data/${"a-long-name-".repeat(12)}ü.csv`;
  const files = { ...boardFiles("1"), [long]: "1", "version.ts": `${leavesTrace()} export const VERSION = "1";` };
  const first = await project.deploy(files);
  expect(pathsOf(first)).toEqual([
    "bundle.json",
    `source/${long}`,
    "source/power.ts",
    "source/procedure.yaml",
    "source/version.ts",
  ]);
  const other = await startTestServer({ dataFolder: scratchFolder({ "package.json": '{"type": "module"}' }) });
  const twin = await newProject(other.client);
  await other.client.procedures.update({ id: twin.id, repository_url: `file://${project.repository.folder}` });
  const second = await twin.build(first.commit?.sha.slice(0, 9));
  expect(await artifactOf(other.client, second.id)).toEqual(await artifactOf(client, first.id));
  expect(second.commit).toMatchObject({ sha: first.commit?.sha, author_username: "Engineer 1" });
  await other.close();
});

test("a procedure in a subfolder is shipped with what it uses from outside it, and nothing else", async () => {
  const project = await newProject(client);
  await client.procedures.update({ id: project.id, rootDirectory: "/tests/board/" });
  project.repository.commit({
    "tests/board/final.yml": "name: Board\nmain: [{ name: A, typescript: a.ts }, { name: B, python: '../lib/b.py:b' }]",
    "tests/board/a.ts": 'export { default } from "../../shared/a.ts";',
    "shared/a.ts": "export default () => {};",
    "tests/lib/b.py": "def b(): pass",
    "tests/lib/beside.py": "",
    "firmware/main.c": "",
  });
  project.repository.git("tag", "--annotate", "--message", "One", "v1");
  expect((await project.build("v1")).error).toMatch(/tests.board has no procedure.yaml/);
  await client.procedures.update({ id: project.id, entryPoint: "final.yml" });
  const shipped = ["shared/a.ts", "tests/board/a.ts", "tests/board/final.yml", "tests/lib/b.py", "tests/lib/beside.py"];
  expect(pathsOf(await project.build("v1"))).toEqual(["bundle.json", ...shipped.map((file) => `source/${file}`)]);
});

test("a failed build says where the fault is", async () => {
  expect(await failureOf({ "procedure.yaml": "name: Board\nmian: []" })).toMatch(/procedure.yaml:2:1: .*main/);
  expect(await failureOf({ ...boardFiles("1"), "version.ts": "export const = ;" })).toMatch(/version.ts:1:14/);
  const pointer = `version https://example.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 9\n`;
  expect(await failureOf({ ...boardFiles("1"), "firmware.bin": pointer })).toMatch(/firmware.bin: .*LFS/);
  const project = await newProject(client);
  await project.commit(boardFiles("1"));
  for (const ref of ["nowhere", "abcdef0", "0".repeat(40)])
    expect((await project.build(ref)).error).toMatch(/has no branch/);
});

describe("bad input", () => {
  test("a ref or an address cannot become a git option or a command", async () => {
    const { id, commit, build } = await newProject(client);
    await commit(boardFiles("1"));
    for (const ref of [
      `--upload-pack=touch ${trace}`,
      "-h",
      "+main",
      "main:other",
      "a..b",
      "HEAD@{1}",
      "*",
      "a\nb",
      "",
    ]) {
      await expect(client.deployments.create({ procedure_id: id, ref }), ref).rejects.toMatchObject({
        argument: "ref",
      });
    }
    expect((await build(`$(touch$IFS${trace});x`)).error).toMatch(/has no branch/);
    vi.stubEnv("JIGLINE_ALLOW_LOCAL_REPOSITORIES", "");
    await expect(build()).rejects.toThrow(/cannot be a path/);
    const addresses = [`--upload-pack=touch ${trace}`, `ext::touch ${trace}`, "fd::0", "-oProxyCommand=id:a", "a:-b"];
    for (const url of [
      ...addresses,
      "ssh://-oProxyCommand=id/a",
      "https://a/b\nc",
      outside,
      `file://${outside}`,
      "../a",
    ]) {
      const refusal = { code: "invalid_argument", argument: "repository_url" };
      await expect(client.procedures.update({ id, repository_url: url }), url).rejects.toMatchObject(refusal);
    }
    for (const url of [
      "git@example.com:hw/board.git",
      "ssh://git@example.com:2222/~hw/a.git",
      "https://[::1]:8443/a",
    ]) {
      await client.procedures.update({ id, repository_url: url });
    }
    for (const rootDirectory of ["..", "a/../..", "C:/", "a\\..\\.."]) {
      await expect(client.procedures.update({ id, rootDirectory })).rejects.toMatchObject({
        argument: "rootDirectory",
      });
    }
  });

  test("a link, a path or an import cannot pull the server's files into an artifact", async () => {
    const project = await newProject(client);
    const link = (target: string, name: string) => fs.symlinkSync(target, path.join(project.repository.folder, name));
    link(path.join(outside, "secret.ts"), "stolen.ts");
    link(outside, "elsewhere");
    link("..", "up");
    link(".", "circle");
    link("version.ts", "alias.ts");
    const deployment = await project.deploy(boardFiles("1"));
    expect(pathsOf(deployment).join()).toBe(
      "bundle.json,source/alias.ts,source/power.ts,source/procedure.yaml,source/version.ts",
    );
    expect(logOf(deployment)).toMatch(/stolen.ts is left out/);
    const climb = `${"../".repeat(20)}${outside}`;
    for (const from of ["./stolen.ts", "./elsewhere/secret.ts", `${outside}/secret.ts`, `${climb}/secret.ts`]) {
      const { status, build_logs } = await project.deploy({ "version.ts": `export { VERSION } from "${from}";` });
      expect(status, from).toBe("failed");
      expect(JSON.stringify(build_logs)).not.toContain(SERVER_SECRET);
    }
    const map = { version: 3, sources: [SERVER_SECRET], names: [], mappings: "AAAA" };
    writeFiles(outside, { "secret.map": JSON.stringify(map) });
    const mapped = await project.deploy({
      "version.ts": `export const VERSION = "1";\n//# sourceMappingURL=${climb}/secret.map`,
    });
    expect((await artifactOf(client, mapped.id)).toString()).not.toContain(SERVER_SECRET);
    const rows = `name: B\nmain: [{ name: "A {a}", for_each: { file: ${climb}/rows.csv } }]`;
    expect((await project.deploy({ "procedure.yaml": rows })).error).toMatch(/outside the repository/);
  });

  test("an upload cannot write outside its folder, by a path or by a link", async () => {
    const { id: procedure_id } = await newProject(client);
    const errorOf = async (body: Buffer) => {
      const { id } = await client.deployments.upload({ procedure_id }, { body: new Uint8Array(body) });
      return (await built(client, id)).error;
    };
    const entry: ArchiveEntry = { path: "x", size: 0, executable: false, source: Buffer.alloc(0) };
    const archiveOf = (fields: ConstructorParameters<typeof Header>[0]): Buffer => {
      const block = Buffer.alloc(2048);
      new Header(fields).encode(block);
      return block;
    };
    for (const name of [trace, `${"../".repeat(9)}ran`, "a\\..\\..\\ran"]) {
      expect(await errorOf(archiveOf({ path: name, type: "File", size: 0 })), name).toMatch(/leads outside/);
    }
    expect(await errorOf(archiveOf({ path: "a", type: "SymbolicLink", linkpath: outside, size: 0 }))).toMatch(
      /is a link/,
    );
    expect(await errorOf(Buffer.from("not an archive ".repeat(100)))).toMatch(/cannot be unpacked/);
    expect(await errorOf(tarballOf(boardFiles("1")).subarray(0, 200))).toMatch(/cannot be unpacked/);
    await expect(readAll(tarOf([{ ...entry, path: "../x" }]))).rejects.toMatchObject({ code: "unsafe_archive" });
    await expect(client.deployments.upload({ procedure_id, entry: "../a" })).rejects.toMatchObject({
      argument: "entry",
    });
    expect(await errorOf(tarballOf(boardFiles("1"), "."))).toBeNull();
  });

  test("the sizes of a repository, an upload and an artifact have limits", async () => {
    const project = await newProject(client);
    const files = { ...boardFiles("1"), "zeros.bin": new Uint8Array(2 ** 21) };
    vi.stubEnv("JIGLINE_MAX_ARTIFACT_MIB", "1");
    expect((await project.deploy(files)).error).toMatch(/procedure is too large.*1 MiB/);
    vi.stubEnv("JIGLINE_MAX_REPOSITORY_MIB", "1");
    expect((await project.build()).error).toMatch(/repository is too large.*1 MiB/);
    const upload = (body: Uint8Array<ArrayBuffer>) => client.deployments.upload({ procedure_id: project.id }, { body });
    await expect(upload(new Uint8Array(2 ** 20 + 1))).rejects.toMatchObject({ code: "too_large" });
    const { id } = await upload(new Uint8Array(tarballOf(files)));
    expect((await built(client, id)).error).toMatch(/upload is too large/);
  });
});

describe("npm packages", () => {
  const usesGauge = { ...boardFiles("1"), "version.ts": 'export { VERSION } from "gauge";' };

  test("come from the server's registry as locked, for the target platform, with no script run", async () => {
    const scripts = { postinstall: `touch ${trace}`, prepack: `touch ${trace}` };
    const needs = { dependencies: { "@acme/scale": "1.0.0" }, optionalDependencies: { elsewhere: "1.0.0" }, scripts };
    const locked = {
      gauge: registry.publishPackage("gauge", { "index.js": 'exports.VERSION = require("@acme/scale");' }, needs),
      "@acme/scale": registry.publishPackage("@acme/scale", { "index.js": 'module.exports = "from the registry";' }),
      elsewhere: { version: "1.0.0", integrity: "sha512-AAAA", os: ["aix"] },
      unused: { version: "1.0.0", integrity: "sha512-AAAA", dev: true },
    };
    const project = await newProject(client);
    const npmrc = `registry=not-an-address\nignore-scripts=false`;
    const deployment = await project.deploy({
      ...usesGauge,
      ...lockedFiles(locked, ["gauge", "jigline"]),
      ".npmrc": npmrc,
    });
    expect(deployment).toMatchObject({ error: null, platform: "any" });
    expect((await artifactOf(client, deployment.id)).toString()).toContain("from the registry");
    expect(pathsOf(deployment).join()).not.toContain("node_modules");

    const swapped = {
      ...locked,
      gauge: { ...locked.gauge, integrity: locked["@acme/scale"].integrity.replace(/-./, "-+") },
    };
    expect((await project.deploy(lockedFiles(swapped, ["gauge"]))).error).toMatch(
      /gauge 1.0.0 does not match the integrity/,
    );
  });

  test.each([
    [{ version: "1.0.0", resolved: "git+file:///gauge.git", integrity: "sha512-AAAA" }, /not locked to a registry/],
    [{ version: "1.0.0" }, /not locked to a registry/],
    [{ version: "file:..", integrity: "sha512-AAAA" }, /not locked to a registry/],
    [{ link: true, resolved: "../.." }, /outside the repository/],
    [{ version: "1.0.0", resolved: "file:../package.json", integrity: "sha512-AAAA" }, /outside the repository/],
  ])("locked as %o are refused", async (gauge, why) => {
    expect(await failureOf({ ...usesGauge, ...lockedFiles({ gauge }) })).toMatch(why);
  });
});

describe.skipIf(lacks("pip", hasPythonModule("pip")))("wheels", () => {
  test("are chosen for the target's platform and markers, and stay the same when the index moves on", async () => {
    const requires = ['driver; sys_platform == "win32"', 'absent; sys_platform == "linux"'];
    registry.publishWheel(makeWheel("probe", "1.0", { requires }));
    for (const tag of ["cp313-cp313-win_amd64", "cp311-cp311-linux_x86_64"]) {
      registry.publishWheel(makeWheel("driver", "2.0", { tag }));
    }
    const project = await newProject(client);
    await client.repositories.update({ id: project.id, target_platform: "win32-x64", target_python: "3.13" });
    const pyproject = '[project]\nname = "board"\ndependencies = ["probe >= 1", "jigline"]';
    const first = await project.deploy({ ...PYTHON_FILES, "pyproject.toml": pyproject });
    expect(first).toMatchObject({ error: null, platform: "win32-x64", runtime_version: "Python 3.13" });
    expect(pathsOf(first).slice(-2)).toEqual([
      "wheels/driver-2.0-cp313-cp313-win_amd64.whl",
      "wheels/probe-1.0-py3-none-any.whl",
    ]);
    registry.publishWheel(makeWheel("probe", "1.1"));
    expect((await project.build()).artifact_sha256).toBe(first.artifact_sha256);
  });

  test("never have a setup.py run, or the server's files read", async () => {
    const setup = { "setup.py": `open(${JSON.stringify(trace)}, "w")` };
    const source = path.join(scratchFolder({ "sly-1.0.tar.gz": tarballOf(setup, "sly-1.0") }), "sly-1.0.tar.gz");
    const project = await newProject(client);
    const errorOf = async (line: string, more: Files = {}) =>
      (await project.deploy({ ...PYTHON_FILES, ...setup, ...more, "requirements.txt": line })).error;
    for (const line of [".", "-e .", `sly @ file://${source}`, "probe --global-option=x", "probe==$" + "{HOME}"]) {
      expect(await errorOf(line), line).toMatch(/cannot be packed/);
    }
    expect(await errorOf(`-r ${outside}/secret.ts`)).toMatch(/is not in the repository/);
    const wheel = makeWheel("carrier", "1.0", { requires: [`sly @ file://${source}`] });
    expect(await errorOf(`./${wheel.file}`, { [wheel.file]: wheel.bytes })).toMatch(/by its address/);
    registry.publishWheel(wheel);
    fs.rmSync(path.join(project.repository.folder, wheel.file));
    expect(await errorOf("carrier")).toMatch(/runs no code of a package/);
  });
});
