import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Client, ConnectConfig, ServerHostKeyAlgorithm } from "ssh2";
import type { z } from "zod";
import type { JiglineError } from "../../../core/errors/error.ts";
import type { sshConfig } from "../../../core/format/schema/driver-schema.ts";
import { decodeText } from "../../../procedure/files/decode-text.ts";
import { readBytes } from "../../../procedure/files/read-bytes.ts";
import type { DeviceLog } from "../device.ts";
import { DeviceError, misuse } from "../device-error.ts";
import { abandonable, within } from "../timing.ts";
import { addressText, unreachable } from "../transport/tcp.ts";
import { fingerprintOf, HostKeys } from "./host-keys.ts";

export type SshSettings = z.output<typeof sshConfig> & { host: string; port: number };

/** Three of these without an answer end the connection, as when the unit loses power. */
const KEEP_ALIVE_MS = 5000;
const USERS_KNOWN_HOSTS = "~/.ssh/known_hosts";

export function localPath(folder: string, file: string): string {
  return path.resolve(
    folder,
    file.replace(/^~(?=[\\/])/, () => os.homedir()),
  );
}

/** PowerShell's `>` saves UTF-16, with CR LF. */
async function readText(folder: string, file: string): Promise<string> {
  const { text } = await decodeText(readBytes(localPath(folder, file)), { name: file });
  return text.replace(/\r\n?/g, "\n");
}

async function hostKeysOf({ host, port, host_key, known_hosts }: SshSettings, folder: string): Promise<HostKeys> {
  const usesUsersFile = !host_key && fs.existsSync(localPath(folder, USERS_KNOWN_HOSTS));
  const file = known_hosts ?? (usesUsersFile ? USERS_KNOWN_HOSTS : undefined);
  return new HostKeys(host, port, host_key ?? [], file ? await readText(folder, file) : "");
}

async function credentialsOf(settings: SshSettings, folder: string): Promise<ConnectConfig> {
  const { username = os.userInfo().username, password, private_key, private_key_file, passphrase } = settings;
  const privateKey = private_key ?? (private_key_file && (await readText(folder, private_key_file)));
  return { username, password, privateKey, passphrase, tryKeyboard: password !== undefined };
}

function loginFailure(name: string, username: string | undefined, error: Error & { level?: string }): JiglineError {
  if (/privateKey/.test(error.message)) {
    return misuse(`The private key is unusable: ${error.message}.`, 'Give the private half, and its "passphrase".');
  }
  if (/no matching host key/.test(error.message)) {
    return new DeviceError("host_key_refused", `${name} has no host key of the type that is expected.`, {
      suggestion: "Give its present key, or that key's fingerprint.",
    });
  }
  if (error.level !== "client-authentication") return unreachable(name, error);
  return new DeviceError("device_refused", `${name} refused the login of ${username}.`, {
    suggestion: 'Check "username", and "password" or "private_key_file".',
  });
}

/** The host's key is checked before any credential is sent. */
export async function logIn(
  settings: SshSettings,
  folder: string,
  log: DeviceLog,
  signal: AbortSignal,
): Promise<Client> {
  const { host, port, connect_timeout: ms } = settings;
  const name = addressText(host, port);
  const hostKeys = await hostKeysOf(settings, folder);
  const credentials = await credentialsOf(settings, folder);
  const client = new (await import("ssh2")).default.Client();
  let refusal: DeviceError | undefined;
  const hostVerifier = (key: Buffer): boolean => {
    refusal = hostKeys.refusal(name, key);
    if (hostKeys.acceptsAny) log.warn(`The host key of ${name}, ${fingerprintOf(key)}, is accepted unchecked.`);
    return !refusal;
  };
  const ready = new Promise<void>((resolve, reject) => {
    client.on("ready", resolve).on("error", reject);
    client.on("close", () => reject(new Error("it closed the connection")));
    client.on("keyboard-interactive", (_name, _text, _language, prompts, answer) =>
      answer(prompts.map(() => settings.password ?? "")),
    );
    const serverHostKey = hostKeys.algorithms as ServerHostKeyAlgorithm[] | undefined;
    const timers = { readyTimeout: 0, keepaliveInterval: KEEP_ALIVE_MS };
    client.connect({ host, port, ...credentials, ...timers, hostVerifier, algorithms: { serverHostKey } });
  }).catch((error: Error) => Promise.reject(refusal ?? loginFailure(name, credentials.username, error)));
  try {
    await within(
      ms,
      signal,
      () => unreachable(name, `no login within ${ms} ms`),
      (limited) => abandonable(ready, limited),
    );
  } catch (error) {
    client.destroy();
    throw error;
  }
  return client.setNoDelay(true);
}
