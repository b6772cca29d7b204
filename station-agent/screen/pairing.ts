import { randomBytes, randomInt } from "node:crypto";
import type { IncomingMessage } from "node:http";
import path from "node:path";
import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import { PAIRING_CODE_LENGTH } from "../../core/live/screen.ts";
import { isSameSecret, sha256Hex } from "../../procedure/sha256.ts";
import { readStored, unlessDamaged, writeStored } from "../../procedure/stored-file.ts";
import { TryLimit } from "../agent/try-limit.ts";

/** The longest life that browsers allow a cookie. */
const COOKIE_SECONDS = 400 * 86_400;

const secretsSchema = z.object({ code: z.string().min(PAIRING_CODE_LENGTH), pass: z.string().min(32) });
type Secrets = z.output<typeof secretsSchema>;

function newSecrets(): Secrets {
  const code = String(randomInt(10 ** PAIRING_CODE_LENGTH)).padStart(PAIRING_CODE_LENGTH, "0");
  return { code, pass: randomBytes(32).toString("hex") };
}

/** Trades the station's pairing code for a cookie. */
export class Pairing {
  private readonly fromOneAddress = new TryLimit(5, 60_000);
  private readonly fromAll = new TryLimit(30, 60_000);
  /** Cookies ignore ports, so two agents on one computer need different names. */
  private readonly cookieName: string;

  constructor(private readonly secrets: Secrets = newSecrets()) {
    this.cookieName = `jigline_screen_${sha256Hex(secrets.pass).slice(0, 8)}`;
  }

  /** Screens stay paired across restarts. Deleting pairing.json unpairs them all and makes a new code. */
  static async keptIn(folder: string): Promise<Pairing> {
    const file = path.join(folder, "pairing.json");
    const stored = await readStored(file, secretsSchema).catch(unlessDamaged);
    const secrets = stored ?? newSecrets();
    if (!stored) await writeStored(file, secrets);
    return new Pairing(secrets);
  }

  get code(): string {
    return this.secrets.code;
  }

  isPaired({ headers }: IncomingMessage): boolean {
    const cookies = headers.cookie?.split(/;\s*/) ?? [];
    return cookies.some((cookie) => isSameSecret(cookie, `${this.cookieName}=${this.secrets.pass}`));
  }

  /** The `Set-Cookie` header for a right code. */
  pair(code: string, address: string): string {
    this.fromOneAddress.count(address);
    this.fromAll.count("");
    if (!isSameSecret(code.replace(/[\s-]/g, ""), this.code))
      throw pairingRequired("That is not this station's pairing code.");
    this.fromOneAddress.succeeded(address);
    return `${this.cookieName}=${this.secrets.pass}; Path=/; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Strict`;
  }
}

export function pairingRequired(message = "This screen is not paired with the station."): JiglineError {
  return new JiglineError("pairing_required", message, {
    argument: "code",
    suggestion: "Enter the code that the station printed when it started.",
  });
}
