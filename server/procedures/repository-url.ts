import { transportOf } from "../deployments/repository/address.ts";
import type { Secrets } from "../secrets/secrets.ts";

/**
 * The columns for a repository's address. A password or token in an HTTP one is moved out of it and encrypted,
 * as `user:password`, so that no answer, log or audit entry shows it.
 */
export function repositoryColumns(secrets: Secrets, url: string | null | undefined, before: string | null) {
  if (url === undefined || url === before) return {};
  if (url !== null) transportOf(url);
  const [, scheme, credential, rest] = /^(https?:\/\/)([^/]+)@(.*)$/i.exec(url ?? "") ?? [];
  // The old repository's credential must not be sent to the new one.
  if (!credential) return { repository_url: url, repository_credential: null };
  return { repository_url: `${scheme}${rest}`, repository_credential: secrets.encrypt(credential) };
}
