import type { SFTPWrapper } from "ssh2";
import type { z } from "zod";
import { isJiglineError, messageOf } from "../../../core/errors/error.ts";
import { sshConfig } from "../../../core/format/schema/driver-schema.ts";
import { Calls } from "../calls.ts";
import { checkConfig } from "../check-config.ts";
import { Device, type DeviceContext, type DeviceLog, STANDARD_ERROR_LOG } from "../device.ts";
import { DeviceError, misuse, requireOptions } from "../device-error.ts";
import { abandonable, type CallOptions, following, timedOut, timeoutOf, within } from "../timing.ts";
import { addressText } from "../transport/tcp.ts";
import { localPath, logIn, type SshSettings } from "./login.ts";
import { type CommandResult, Session } from "./session.ts";
import * as files from "./sftp-files.ts";
import { commandLine, type ShellWord } from "./shell-words.ts";

export type SshConfig = z.input<typeof sshConfig>;

export interface CommandOptions extends CallOptions {
  /** For the command's standard input, which is then closed. It is never traced. */
  input?: string | Uint8Array;
  /** Throw unless the exit code is 0. */
  check?: boolean;
}

const TRACED_OUTPUT = 2000;

/** Commands and files over SSH. It connects on its first call, since the host is often the unit under test. */
export class Ssh extends Device {
  readonly #settings: SshSettings;
  readonly #name: string;
  readonly #folder: string;
  readonly #log: DeviceLog;
  readonly #calls: Calls;
  #session: Session | undefined;

  constructor(config: SshConfig, context: Omit<DeviceContext, "transport"> = {}) {
    super(true);
    const { host, port = 22, ...settings } = checkConfig("The ssh driver", sshConfig, config);
    if (!host) throw misuse('The config has no "host".', "Add it in the procedure or in station.yaml.");
    this.#settings = { ...settings, host, port };
    this.#name = addressText(host, port);
    this.#folder = context.folder ?? ".";
    this.#log = context.log ?? STANDARD_ERROR_LOG;
    this.#calls = new Calls(context.callSignal);
  }

  async open({ signal }: CallOptions = {}): Promise<void> {
    await this.#calls.inTurn(signal, (inTurn) => this.#connected(inTurn));
  }

  async close(): Promise<void> {
    await this.#calls.cancelAll(this.#name);
    this.#session?.close();
  }

  /** Runs a program. Each word is quoted, so nothing in a serial number can become a command. */
  async run(command: readonly ShellWord[], options: CommandOptions = {}): Promise<CommandResult> {
    const line = commandLine(command);
    const { max_length } = this.#settings;
    const result = await this.#call(`run ${line}`, options, (session) =>
      session.execute(line, options.input ?? undefined, max_length),
    );
    const ending = result.signal ?? `exit code ${result.exit_code}`;
    this.#trace(`< ${ending}\n${(result.stdout + result.stderr).slice(0, TRACED_OUTPUT)}`.trim());
    if (!options.check || result.exit_code === 0) return result;
    const said = result.stderr.trim().slice(-TRACED_OUTPUT);
    throw new DeviceError("device_refused", `${line} ended on ${this.#name} with ${ending}. ${said}`.trim());
  }

  /** Runs a line of shell. Put values in `args`, which it reads as "$1", "$2" and so on. */
  shell(script: string, args: readonly ShellWord[] = [], options: CommandOptions = {}): Promise<CommandResult> {
    return this.run(["sh", "-c", script, "sh", ...[args].flat()], options);
  }

  async get(remotePath: string, localFile: string, options: CallOptions = {}): Promise<void> {
    const local = localPath(this.#folder, localFile);
    await this.#transfer(`get ${remotePath}`, options, (sftp, signal) =>
      files.download(sftp, remotePath, local, signal),
    );
  }

  async put(localFile: string, remotePath: string, options: CallOptions & { mode?: number } = {}): Promise<void> {
    const local = localPath(this.#folder, localFile);
    await this.#transfer(`put ${remotePath}`, options, (sftp) => files.upload(sftp, local, remotePath, options.mode));
  }

  readFile(remotePath: string, options: CallOptions = {}): Promise<Buffer> {
    return this.#transfer(`read ${remotePath}`, options, (sftp) =>
      files.readWhole(sftp, remotePath, this.#settings.max_length),
    );
  }

  async writeFile(remotePath: string, data: string | Uint8Array, options: CallOptions = {}): Promise<void> {
    const bytes = Buffer.from(data);
    await this.#transfer(`write ${remotePath}`, options, (sftp) => files.writeWhole(sftp, remotePath, bytes));
  }

  remove(remotePath: string, options: CallOptions = {}): Promise<void> {
    return this.#transfer(`remove ${remotePath}`, options, (sftp) => files.remove(sftp, remotePath));
  }

  rename(oldPath: string, newPath: string, options: CallOptions = {}): Promise<void> {
    return this.#transfer(`rename ${oldPath} to ${newPath}`, options, (sftp) => files.rename(sftp, oldPath, newPath));
  }

  #transfer<T>(
    what: string,
    options: CallOptions,
    work: (sftp: SFTPWrapper, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    return this.#call(what, options, async (session, signal) => work(await session.sftp(), signal));
  }

  #call<T>(
    what: string,
    options: CallOptions,
    work: (session: Session, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    return this.#calls.inTurn(options.signal, async (inTurn) => {
      requireOptions(options, "input", "check", "mode");
      const ms = timeoutOf(options.timeout, this.#settings.timeout);
      const session = await this.#connected(inTurn);
      this.#trace(`> ${what}`);
      const explained = (signal: AbortSignal) => work(session, signal).catch((error) => this.#explain(what, error));
      try {
        return await following([inTurn, session.ended], (alive) =>
          within(ms, alive, timedOut(`${this.#name} did not ${what}`, ms), (signal) =>
            abandonable(explained(signal), signal),
          ),
        );
      } catch (error) {
        // An abandoned command keeps its channel, and a server allows only a few.
        if (!isJiglineError(error, "device_refused")) session.close();
        throw error;
      }
    });
  }

  #explain(what: string, cause: unknown): never {
    if (isJiglineError(cause)) throw cause;
    throw new DeviceError("device_refused", `${this.#name} could not ${what}: ${messageOf(cause)}.`, { cause });
  }

  async #connected(signal: AbortSignal): Promise<Session> {
    if (this.#session && !this.#session.ended.aborted) return this.#session;
    this.#session?.close();
    this.#session = new Session(await logIn(this.#settings, this.#folder, this.#log, signal), this.#name);
    return this.#session;
  }

  #trace(text: string): void {
    if (this.#settings.trace) this.#log.debug(`${this.#name} ${text}`);
  }
}
