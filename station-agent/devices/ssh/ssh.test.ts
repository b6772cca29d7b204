import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import fc from "fast-check";
import ssh2 from "ssh2";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacks } from "../../../e2e/support/peers.ts";
import { scratchFolder, writeFiles } from "../../../e2e/support/scratch.ts";
import { startSshd } from "../../../e2e/support/sshd.ts";
import { closedAfter, loopbackServer, memoryLog, SEED } from "../../../e2e/support/wires.ts";
import { Ssh, type SshConfig } from "../index.ts";

describe.skipIf(lacks("sshd"))("with OpenSSH", () => {
  let sshd: Awaited<ReturnType<typeof startSshd>>;
  beforeAll(async () => {
    sshd = await startSshd();
  });
  afterAll(() => sshd.close());

  const publicKey = (name: string) => fs.readFileSync(sshd.file(`${name}.pub`), "utf8").trim();
  const fingerprint = (name: string) =>
    String(execFileSync("ssh-keygen", ["-lf", sshd.file(`${name}.pub`)])).split(" ")[1] ?? "";
  function ssh(config: SshConfig = {}, log = memoryLog()) {
    const login = { private_key_file: "user", host_key: publicKey("host"), connect_timeout: "60s" };
    return closedAfter(new Ssh({ ...sshd.address, ...login, ...config }, { folder: sshd.folder, log }));
  }

  test("a command gives its output and how it ended, and every argument arrives as it was", async () => {
    const unit = ssh();
    const script = 'cat; echo "$1" >&2; exit 3';
    expect(await unit.shell(script, ["a  b"], { input: "µ" })).toEqual({
      exit_code: 3,
      signal: null,
      stdout: "µ",
      stderr: "a  b\n",
    });
    await expect(unit.shell(script, ["no disk"], { check: true })).rejects.toThrow(/exit code 3. no disk/);
    await expect(unit.run("uname -a" as never)).rejects.toThrow(/list of words/);
    const nasty = fc.string({ unit: fc.constantFrom(..."'\"\\$`;&|<>*?~#!(){}=\n -aé") });
    const words = ["", "$(echo no)", "~", "*", ...fc.sample(nasty, { seed: SEED, numRuns: 300 })];
    expect((await unit.run(["printf", "%s\\0", ...words])).stdout.split("\0")).toEqual([...words, ""]);
  });

  test("files are put, got, renamed and removed, and a failed get leaves the old file", async () => {
    const unit = ssh();
    const image = randomBytes(300_000);
    const [local, remote] = [scratchFolder({ "image.bin": image }), scratchFolder({ "b.bin": "old" })];
    await unit.put(`${local}/image.bin`, `${remote}/a file.bin`, { mode: 0o700 });
    await unit.rename(`${remote}/a file.bin`, `${remote}/b.bin`);
    await unit.get(`${remote}/b.bin`, `${local}/back.bin`);
    expect(fs.statSync(`${remote}/b.bin`).mode & 0o777).toBe(0o700);
    await unit.remove(`${remote}/b.bin`);
    await expect(unit.get(`${remote}/b.bin`, `${local}/back.bin`)).rejects.toThrow(
      /could not get .*b.bin: No such file/,
    );
    expect(fs.readFileSync(`${local}/back.bin`).equals(image)).toBe(true);
    expect([fs.readdirSync(local), fs.readdirSync(remote)]).toEqual([["back.bin", "image.bin"], []]);
    await unit.writeFile(`${remote}/serial`, "SN-1");
    await expect(unit.put(`${local}/missing`, `${remote}/serial`)).rejects.toThrow(/ENOENT/);
    expect(String(await unit.readFile(`${remote}/serial`))).toBe("SN-1");
  });

  test("endless output, a time-out and a lost connection each end the call, and the next call works", async () => {
    const unit = ssh({ max_length: 1000 });
    await expect(unit.run(["yes"])).rejects.toThrow(/longer than 1000/);
    await expect(unit.run(["sleep", 2], { timeout: 50 })).rejects.toMatchObject({ name: "TimeoutError" });
    await unit.open();
    const cutOff = unit.run(["sleep", 2]);
    sshd.cutConnections();
    await expect(cutOff).rejects.toMatchObject({ code: "device_disconnected" });
    expect((await unit.run(["true"])).exit_code).toBe(0);
  });

  test("a host is accepted by fingerprint, by a key that it does not prefer, or by a hashed known_hosts", async () => {
    writeFiles(sshd.folder, { hashed: `# bench\r\n[127.0.0.1]:${sshd.address.port} ${publicKey("host")}\n` });
    execFileSync("ssh-keygen", ["-q", "-H", "-f", sshd.file("hashed")], { stdio: "ignore" });
    const log = memoryLog();
    await ssh({ host_key: fingerprint("host") }).open();
    await ssh({ host_key: publicKey("host_ecdsa") }).open();
    await ssh({ host_key: undefined, known_hosts: "hashed" }).open();
    await ssh({ host_key: "any" }, log).open();
    expect(log.lines).toEqual([expect.stringContaining(`${fingerprint("host")}, is accepted unchecked`)]);
  });

  test("a key and a known_hosts that Windows saved are read", async () => {
    const windows = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const key = fs.readFileSync(sshd.file("user"), "utf8");
    writeFiles(sshd.folder, { saved_key: windows(key), saved_hosts: windows(`* ${publicKey("host")}\n`) });
    const unit = ssh({ host_key: undefined, known_hosts: "saved_hosts", private_key_file: "saved_key" });
    expect((await unit.run(["true"])).exit_code).toBe(0);
  });

  test.each([
    ["other.example.com KEY", "not known"],
    ["*,![127.0.0.1]:* KEY", "not known"],
    ["@cert-authority * KEY", "not known"],
    ["* STRANGER", "not the one expected"],
    ["* KEY\n@revoked * KEY", "revoked"],
  ])("with the known hosts %j, the host is %s", async (lines, fault) => {
    writeFiles(sshd.folder, {
      known: lines.replaceAll("KEY", publicKey("host")).replace("STRANGER", publicKey("stranger")),
    });
    const refusal = {
      code: "host_key_refused",
      message: expect.stringContaining(`${fingerprint("host")}, is ${fault}`),
    };
    await expect(ssh({ host_key: undefined, known_hosts: "known" }).open()).rejects.toMatchObject(refusal);
  });

  test("a key that is not allowed, and one that cannot be opened, each say so", async () => {
    await expect(ssh({ private_key_file: "stranger", passphrase: "open sesame" }).open()).rejects.toThrow(
      /refused the login/,
    );
    await expect(ssh({ private_key_file: "stranger" }).open()).rejects.toThrow(/private key is unusable/);
  });
});

// OpenSSH takes passwords only for the machine's own accounts, so this server is the one in ssh2.
test("a password logs in, and is never sent to a host whose key is wrong", async () => {
  const [key, otherKey] = [1, 2].map(() => ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256 }));
  const passwords: string[] = [];
  const server = new ssh2.Server({ hostKeys: [key?.private ?? ""] }, (client) => {
    client
      .on("error", () => {})
      .on("authentication", (attempt) => {
        if (attempt.method === "password") passwords.push(attempt.password);
        if (attempt.method === "password" && attempt.password === "right") attempt.accept();
        else attempt.reject(["password"]);
      });
  });
  const address = await loopbackServer((socket) => server.injectSocket(socket));
  const login = (password: string, host_key?: string) =>
    closedAfter(new Ssh({ ...address, username: "tester", password, host_key, connect_timeout: "60s" })).open();
  await expect(login("right", otherKey?.public)).rejects.toMatchObject({ code: "host_key_refused" });
  await expect(login("wrong", key?.public)).rejects.toThrow(/refused the login of tester/);
  await login("right", key?.public);
  expect(passwords).toEqual(["wrong", "right"]);
});

test("a host that never greets is given up on", async () => {
  const silent = new Ssh({ ...(await loopbackServer(() => {})), host_key: "any", connect_timeout: "50ms" });
  await expect(silent.run(["true"])).rejects.toThrow(/no login within 50 ms/);
});
