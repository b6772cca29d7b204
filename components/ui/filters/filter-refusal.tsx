"use client";

import { usePathname } from "next/navigation";
import { describeError } from "../../../core/errors/describe-error.ts";
import type { ErrorFields } from "../../../core/errors/error.ts";
import { ButtonLink } from "../button.tsx";
import { Notice } from "../notice.tsx";

/** Stands where a list would be, when the server refused the filters in the URL. */
export function FilterRefusal({ refusal }: { refusal: ErrorFields }) {
  // A query string has no positions, so `outcomes.0` is shown as `outcomes`.
  const messages = new Set(
    (refusal.problems ?? [refusal]).map((one) => describeError(one).replace(/^(\w+)\.\d+/, "$1")),
  );
  const reset = (
    <ButtonLink size="small" href={usePathname()}>
      Reset
    </ButtonLink>
  );
  return (
    <Notice tone="fail" title="A filter in this address cannot be used" action={reset}>
      {[...messages].map((message) => (
        <p key={message}>{message}</p>
      ))}
    </Notice>
  );
}
