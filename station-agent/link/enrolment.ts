import path from "node:path";
import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import { sha256Hex } from "../../procedure/sha256.ts";
import { readStored, unlessDamaged, writeStored } from "../../procedure/stored-file.ts";
import { connectTo, serverAddress } from "./connection.ts";

const grantSchema = z.object({
  station_id: z.string(),
  name: z.string(),
  key: z.string(),
  /** PEM. Only a new enrolment changes it, so a server that is taken over later cannot sign releases. */
  signing_key: z.string(),
});
const credentialSchema = grantSchema.extend({ server_url: z.string(), token_sha256: z.string() });
export type Credential = z.output<typeof credentialSchema>;

const credentialFile = (folder: string): string => path.join(folder, "credential.json");

export function readCredential(folder: string): Promise<Credential | undefined> {
  return readStored(credentialFile(folder), credentialSchema);
}

export interface EnrolmentFlags {
  server?: string;
  token?: string;
}

async function redeem(server: string, token: string, network: StationSettings["network"]) {
  const connection = connectTo(server, undefined, network);
  const answer = await connection.client.stations.enrol({ token }).finally(connection.close);
  const grant = grantSchema.safeParse(answer).data;
  if (grant) return grant;
  throw new JiglineError("server_unreachable", `The answer from ${server} is not a Jigline server's.`, {
    argument: "--server",
    suggestion: "Check the address.",
  });
}

function missingFlag(flag: string, message: string): JiglineError {
  return new JiglineError("invalid_argument", message, {
    argument: flag,
    suggestion: "Copy the whole command from the station's page in the dashboard.",
  });
}

/**
 * The station's credential, after enrolling if the token is new. The token that it was enrolled with may be given
 * again, so one command line serves every start. `server` alone records that the server has moved.
 */
export async function settleCredential(
  folder: string,
  { server, token: given }: EnrolmentFlags,
  network: StationSettings["network"],
): Promise<Credential | undefined> {
  const token = given?.trim();
  const stored = await (token ? readCredential(folder).catch(unlessDamaged) : readCredential(folder));
  const server_url = server === undefined ? stored?.server_url : serverAddress(server);
  if (server_url === undefined) {
    if (token) throw missingFlag("--server", "--token needs --server, the address of the server that made it.");
    return undefined;
  }
  const token_sha256 = sha256Hex(token ?? "");
  let credential: Credential;
  if (token && token_sha256 !== stored?.token_sha256) {
    credential = { ...(await redeem(server_url, token, network)), server_url, token_sha256 };
  } else if (!stored) throw missingFlag("--token", "This station is not enrolled yet, so --server needs --token.");
  else if (stored.server_url === server_url) return stored;
  else credential = { ...stored, server_url };
  await writeStored(credentialFile(folder), credential);
  return credential;
}
