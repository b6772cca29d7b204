import { randomUUID } from "node:crypto";
import { MOST_BADGES } from "../../core/api/badges.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { codeDigest } from "../../core/live/code-digest.ts";
import type { Handlers } from "../api/handler.ts";
import { notFound } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { lock, type Transaction } from "../database/sql.ts";
import { operatorSalt } from "../live/assignments.ts";
import { stationsChanged } from "../live/stations-changed.ts";

async function memberWith(transaction: Transaction, email: string | null | undefined): Promise<string | null> {
  if (!email) return null;
  const user = await transaction.user.findUnique({ where: { email: email.toLowerCase() } });
  if (!user)
    throw new JiglineError("not_found", `A member with the address ${email} was not found.`, { argument: "email" });
  return user.id;
}

async function requireRoom(transaction: Transaction, hash: string): Promise<void> {
  await lock(transaction, "badges");
  if (await transaction.badge.findUnique({ where: { hash } })) {
    throw new JiglineError("already_exists", "A badge with this code already exists.", { argument: "code" });
  }
  if ((await transaction.badge.count()) < MOST_BADGES) return;
  throw new JiglineError("too_large", `There can be at most ${MOST_BADGES} badges and PINs.`);
}

export const badgeHandlers = {
  "badges.create": async ({ context, actor }, { name, kind, code, email }) => {
    if (kind === "pin" && !/^\d{4,12}$/.test(code)) {
      const constraint = "4 to 12 digits";
      throw new JiglineError("invalid_argument", `A PIN must be ${constraint}.`, { argument: "code", constraint });
    }
    const id = randomUUID();
    const hash = await codeDigest(code, operatorSalt(context) + (kind === "pin" ? id : ""));
    await context.db.$transaction(async (transaction) => {
      await requireRoom(transaction, hash);
      await transaction.badge.create({ data: { id, name, kind, hash, user_id: await memberWith(transaction, email) } });
      await audit(transaction, actor, "badge.created", { id, name }, { kind, email });
    });
    stationsChanged(context);
    return { id };
  },

  "badges.list": async ({ context }, paging) => {
    const badges = await context.db.badge.findMany({
      include: { user: true },
      orderBy: [{ name: "asc" }, { id: "asc" }],
      ...pageWindow(paging),
    });
    const rows = badges.map(({ id, name, kind, user, created_at }) => ({
      id,
      name,
      kind,
      email: user?.email ?? null,
      created_at: created_at.toISOString(),
    }));
    return pageFrom(rows, paging);
  },

  "badges.delete": async ({ context, actor }, { id }) => {
    await context.db.$transaction(async (transaction) => {
      const badge = await transaction.badge.findUnique({ where: { id } });
      if (!badge) throw notFound("Badge", id);
      await transaction.badge.delete({ where: { id } });
      await audit(transaction, actor, "badge.deleted", badge, { kind: badge.kind });
    });
    stationsChanged(context);
    return { id };
  },
} satisfies Handlers;
