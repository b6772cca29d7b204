import type { EventEmitter } from "node:events";
import { promisify } from "node:util";
import type { Client, SFTPWrapper } from "ssh2";
import { ByteStore } from "../byte-store.ts";
import { DeviceError } from "../device-error.ts";

export interface CommandResult {
  /** Null if a signal ended the command. */
  exit_code: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export function tooMuch(what: string, maxLength: number): DeviceError {
  return new DeviceError("bad_reply", `${what} is longer than ${maxLength} bytes.`, {
    suggestion: "Raise max_length, or fetch it as a file with get.",
  });
}

/** One logged-in connection. */
export class Session {
  readonly #ended = new AbortController();
  #sftp: Promise<SFTPWrapper> | undefined;

  constructor(
    private readonly client: Client,
    private readonly name: string,
  ) {
    for (const event of ["error", "end", "close"]) (client as EventEmitter).on(event, (cause) => this.#lose(cause));
  }

  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  close(): void {
    this.#lose();
    this.client.end().destroy();
  }

  sftp(): Promise<SFTPWrapper> {
    this.#sftp ??= promisify(this.client.sftp)
      .call(this.client)
      .then((sftp) => sftp.on("error", () => this.close()));
    return this.#sftp;
  }

  execute(line: string, input: string | Uint8Array | undefined, maxLength: number): Promise<CommandResult> {
    return new Promise((resolve, reject) => {
      this.client.exec(line, (error, channel) => {
        if (error) return reject(error);
        const output = { stdout: new ByteStore(), stderr: new ByteStore() };
        const gatherInto = (store: ByteStore) => (bytes: Buffer) => {
          if (output.stdout.length + output.stderr.length + bytes.length <= maxLength) store.append(bytes);
          else reject(tooMuch("The command's output", maxLength));
        };
        channel.on("data", gatherInto(output.stdout)).on("error", reject);
        channel.stderr.on("data", gatherInto(output.stderr));
        const stderrEnded = new Promise((ended) => channel.stderr.on("end", ended));
        channel.on("close", async (exit_code: number | null = null, signal: string | null = null) => {
          if (exit_code === null && signal === null) {
            return reject(new DeviceError("device_disconnected", "The command ended with no exit status."));
          }
          await stderrEnded;
          resolve({
            exit_code,
            signal,
            stdout: output.stdout.bytes.toString(),
            stderr: output.stderr.bytes.toString(),
          });
        });
        channel.end(input);
      });
    });
  }

  #lose(cause?: unknown): void {
    const suggestion = "The next call connects again.";
    this.#ended.abort(new DeviceError("device_disconnected", `${this.name} is disconnected.`, { suggestion, cause }));
  }
}
