import type { Handlers } from "../api/handler.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { lock } from "../database/sql.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { openApiDocument } from "./openapi.ts";
import { referencePage } from "./reference-page.ts";
import { search } from "./search.ts";

const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

export const siteHandlers = {
  "settings.get": ({ context }) => readSiteSettings(context.pool),

  "settings.update": ({ context, actor }, changes) =>
    context.db.$transaction(async (transaction) => {
      await lock(transaction, "settings");
      const before = await readSiteSettings(transaction);
      const settings = { ...before, ...changes };
      await transaction.installation.updateMany({ data: { settings } });
      await audit(transaction, actor, "settings.updated", {}, changesOf(before, changes));
      return settings;
    }),

  "site.search": search,

  "site.openapi": () => ({ ...openApiDocument() }),

  "site.reference": () =>
    new Response(referencePage(openApiDocument()), {
      headers: { "content-type": "text/html; charset=utf-8", "content-security-policy": PAGE_POLICY },
    }),

  async "site.metrics"({ context }) {
    const { registry } = context.metrics;
    return new Response(await registry.metrics(), { headers: { "content-type": registry.contentType } });
  },
} satisfies Handlers;
