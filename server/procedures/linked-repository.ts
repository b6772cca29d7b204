import type { OutputOf } from "../../core/api/table.ts";

const PROVIDERS = ["github", "gitlab", "bitbucket"] as const;

/** Of `https://HOST/OWNER/NAME.git` or `git@HOST:OWNER/NAME.git`. The API has names for only these three providers. */
export function linkedRepositoryOf(id: string, url: string | null): OutputOf<"procedures.get">["linkedRepository"] {
  const [, host = "", fullName = ""] =
    /^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+)?[:/](.+?)(?:\.git)?\/?$/.exec(url ?? "") ?? [];
  const provider = PROVIDERS.find((name) => host.includes(name));
  return provider ? { id, name: fullName.split("/").at(-1) as string, fullName, provider } : null;
}
