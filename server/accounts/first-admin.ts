import { z } from "zod";
import { email, password } from "../../core/api/accounts.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import type { ServerContext } from "../context.ts";
import { lock } from "../database/sql.ts";
import { SYSTEM } from "./actor.ts";
import { createKey } from "./keys.ts";
import { issueToken } from "./tokens.ts";
import { createUser, hashPassword, storePassword } from "./users.ts";

const firstAdminSchema = z.object({
  email,
  password: password.optional(),
  apiKey: z.string().trim().min(8).max(200).optional(),
});
export type FirstAdmin = Partial<z.input<typeof firstAdminSchema>>;

export const FIRST_ADMIN_VARIABLES: Record<keyof FirstAdmin, string> = {
  email: "JIGLINE_ADMIN_EMAIL",
  password: "JIGLINE_ADMIN_PASSWORD",
  apiKey: "JIGLINE_API_KEY",
};

/** Held by whatever makes the first user. */
export const FIRST_USER_LOCK = "first user";

/** On a database with no people, creates the admin described, or else returns a one-time set-up link. */
export async function welcomeFirstAdmin(
  { db, url }: ServerContext,
  given: FirstAdmin = {},
): Promise<string | undefined> {
  if ((await db.user.count()) > 0) return undefined;
  if (!Object.values(given).some(Boolean)) return `${url}/setup?token=${(await issueToken(db, "setup")).token}`;
  const admin = parseInput(firstAdminSchema, given, (key) => FIRST_ADMIN_VARIABLES[key as keyof FirstAdmin]);
  const hash = admin.password && (await hashPassword(admin.password));
  await db.$transaction(async (transaction) => {
    await lock(transaction, FIRST_USER_LOCK);
    if ((await transaction.user.count()) > 0) return;
    const { id } = await createUser(transaction, { email: admin.email, role: "admin" }, SYSTEM);
    if (hash) await storePassword(transaction, id, hash);
    if (admin.apiKey)
      await createKey(transaction, SYSTEM, { user_id: id, name: FIRST_ADMIN_VARIABLES.apiKey }, admin.apiKey);
  });
  return undefined;
}
