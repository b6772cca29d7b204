import { z } from "zod";
import type { ServerConnection } from "../../station-agent/link/connection.ts";
import { pickProfile, readProfiles } from "./profiles.ts";

export const profileName = z.string().regex(/^[\w.-]{1,60}$/);
export const profileFlag = profileName.optional().describe("The saved login to use; also JIGLINE_PROFILE");

/** Opens a connection, honouring the proxy variables, for the length of `work`. */
export async function withConnection<Result>(
  { url, key }: { url: string; key: string },
  work: (connection: ServerConnection) => Promise<Result>,
): Promise<Result> {
  const { connectTo } = await import("../../station-agent/link/connection.ts");
  const connection = connectTo(url, key, { host_names: [] });
  return work(connection).finally(connection.close);
}

/** A named profile comes first, then JIGLINE_SERVER with JIGLINE_API_KEY, then the current profile. */
export async function chosenLogin(dataFolder: string, profile?: string): Promise<{ url: string; key: string }> {
  const { JIGLINE_SERVER: url, JIGLINE_API_KEY: key, JIGLINE_PROFILE } = process.env;
  const name = profile ?? (JIGLINE_PROFILE || undefined);
  if (name === undefined && url && key) return { url, key };
  return pickProfile(await readProfiles(dataFolder), name);
}
