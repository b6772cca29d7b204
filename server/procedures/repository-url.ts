import type { Secrets } from "../secrets/secrets.ts";

/**
 * The columns for a repository's address. A password or token in an HTTP one is moved out of it and encrypted,
 * as `user:password`, so that no answer, log or audit entry shows it.
 */
export function repositoryColumns(secrets: Secrets, url: string | null | undefined) {
  const [, scheme, credential, rest] = /^(https?:\/\/)([^/]+)@(.*)$/i.exec(url ?? "") ?? [];
  if (!credential) return { repository_url: url };
  return { repository_url: `${scheme}${rest}`, repository_credential: secrets.encrypt(credential) };
}
