import { JiglineError } from "../errors/error.ts";

export const MIB = 1024 * 1024;

/** A server's own limits on size and time, which its admin sets, lie within these. */
export const DEPLOYMENT_LIMITS = {
  /** Of an upload, and of an artifact that a station will download. */
  bytes: 2048 * MIB,
  files: 100_000,
  logLines: 5000,
  /** GitHub and GitLab send nothing larger. */
  pushBytes: 25 * MIB,
} as const;

export function beyondSize(what: string, maxBytes: number): JiglineError {
  const constraint = `at most ${maxBytes / MIB} MiB`;
  return new JiglineError("too_large", `${what} is too large: the limit is ${constraint}.`, {
    constraint,
    suggestion: "Leave out the files that the procedure does not need.",
  });
}

/** Counts files as they are met, and throws at the first that is beyond a limit. */
export function sizeMeter(what: string, maxBytes: number): (size: number) => void {
  let [files, bytes] = [0, 0];
  return (size) => {
    files += 1;
    bytes += size;
    if (bytes > maxBytes) throw beyondSize(what, maxBytes);
    if (files <= DEPLOYMENT_LIMITS.files) return;
    const constraint = `at most ${DEPLOYMENT_LIMITS.files} files`;
    throw new JiglineError("too_large", `${what} has too many files: the limit is ${constraint}.`, { constraint });
  };
}
