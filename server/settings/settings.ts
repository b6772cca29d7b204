import type { SiteSettings } from "../../core/api/site.ts";
import { type Connection, select } from "../database/sql.ts";

const DEFAULTS: SiteSettings = { name: "Jigline", time_zone: "UTC", part_number_pattern: null, webhook_allow: [] };

export async function readSiteSettings(connection: Connection): Promise<SiteSettings> {
  const [row] = await select<{ settings: Partial<SiteSettings> }>(connection, "SELECT settings FROM installation");
  return { ...DEFAULTS, ...row?.settings };
}
