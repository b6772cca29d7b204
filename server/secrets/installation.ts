import { randomBytes } from "node:crypto";
import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import { readStored, writeStored } from "../../procedure/stored-file.ts";
import type { Installation, PrismaClient } from "../database/generated/client.ts";
import { Secrets } from "./secrets.ts";
import { newKeyPair, signingKeyOf } from "./signing-key.ts";

/** Where the secret key comes from. Servers that share a database share no file, so they have none. */
export interface KeySources {
  given: string | undefined;
  file: string | undefined;
}

function newKey(): string {
  return randomBytes(32).toString("hex");
}

async function findOrCreate(db: PrismaClient): Promise<Installation> {
  const found = await db.installation.findFirst();
  if (found) return found;
  const data_key = newKey();
  const { publicKey, privateKey } = newKeyPair();
  const signing_secret_key = new Secrets(data_key).encrypt(privateKey);
  await db.installation.createMany({
    data: { data_key, signing_public_key: publicKey, signing_secret_key },
    skipDuplicates: true,
  });
  return db.installation.findFirstOrThrow();
}

function unlock(stored: string, secretKeys: string[]): { dataKey: string; unlockedBy?: string } {
  if (!Secrets.isEncrypted(stored)) return { dataKey: stored };
  for (const key of secretKeys) {
    try {
      return { dataKey: new Secrets(key).decrypt(stored), unlockedBy: key };
    } catch {
      // Another of the keys may fit.
    }
  }
  throw new JiglineError("secret_key_mismatch", "This database's secrets were encrypted with another secret key.", {
    suggestion: "Set JIGLINE_SECRET_KEY as it was, or put back server/secret-key.json in the data folder.",
  });
}

async function newKeyFile(file: string): Promise<string> {
  const key = newKey();
  await writeStored(file, { key });
  return key;
}

async function readKeyFile(file: string | undefined): Promise<string | undefined> {
  return file && (await readStored(file, z.object({ key: z.string() })))?.key;
}

/** `installation.data_key` in the clear, for a backup. */
export async function readDataKey(stored: string, { given, file }: KeySources): Promise<string> {
  return unlock(
    stored,
    [given, await readKeyFile(file)].flatMap((key) => key || []),
  ).dataKey;
}

/** Unlocks the data key, and leaves it encrypted with the server's secret key if there is one. */
export async function openInstallation(db: PrismaClient, { given, file }: KeySources) {
  const installation = await findOrCreate(db);
  const filed = await readKeyFile(file);
  const { dataKey, unlockedBy } = unlock(
    installation.data_key,
    [given, filed].flatMap((key) => key || []),
  );
  const secretKey = given || filed || (file && (await newKeyFile(file)));
  if (secretKey && secretKey !== unlockedBy) {
    await db.installation.updateMany({ data: { data_key: new Secrets(secretKey).encrypt(dataKey) } });
  }
  const secrets = new Secrets(dataKey);
  const signingKey = signingKeyOf(installation.signing_public_key, secrets.decrypt(installation.signing_secret_key));
  return { secrets, signingKey, keyIsExposed: !secretKey };
}
