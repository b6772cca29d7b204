import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { JiglineError } from "../../core/errors/error.ts";
import { audit } from "../audit/audit.ts";
import { type DatabaseOptions, openDatabase, serverFolder } from "../database/open.ts";
import { forgetWrongTries } from "./password-tries.ts";
import { findUserByEmail, hashPassword, signOutEverywhere, storePassword } from "./users.ts";

/** For an admin who is locked out. Being able to open the database is the proof of authority. Returns the password. */
export async function resetPasswordOffline(options: DatabaseOptions, email: string): Promise<string> {
  if (!options.databaseUrl && !fs.existsSync(serverFolder(options.dataFolder))) {
    throw new JiglineError("not_found", `No server has run on ${options.dataFolder}.`, {
      suggestion: "Name the server's data folder with --data, or set its DATABASE_URL.",
    });
  }
  const password = randomBytes(10).toString("hex");
  const hash = await hashPassword(password);
  const { db, close } = await openDatabase({ ...options, beside: true });
  try {
    await db.$transaction(async (transaction) => {
      const user = await findUserByEmail(transaction, email);
      await storePassword(transaction, user.id, hash);
      await signOutEverywhere(transaction, user.id);
      await forgetWrongTries(transaction, user.email);
      await audit(transaction, { kind: "system", name: "command line" }, "user.password_reset", {
        id: user.id,
        name: user.email,
      });
    });
    return password;
  } finally {
    await close();
  }
}
