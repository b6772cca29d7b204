import type { CodeList } from "./code-list.ts";

export const DEPLOYMENT_CODES = {
  no_repository: { status: 400, meaning: "The procedure has no repository to build from." },
  repository_unreachable: { status: 502, meaning: "Git could not read the repository." },
  build_failed: { status: 409, meaning: "A build ended without an artifact. Its log says why." },
  deployment_not_ready: { status: 409, meaning: "The deployment is still being built, or its build failed." },
  deployment_in_use: { status: 409, meaning: "A station is pinned to the deployment, or a rollout may return to it." },
  unsafe_archive: { status: 400, meaning: "An archive is damaged, or holds a link or a path that leaves its folder." },
  artifact_rejected: { meaning: "An artifact does not match its digest, or the server's key did not sign it." },
  release_unprepared: { meaning: "A station could not make a verified artifact ready to run." },
  program_failed: { meaning: "Git, npm, pip or Python is missing or ended with an error." },
} as const satisfies CodeList;
