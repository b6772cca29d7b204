"use client";

import { useEffect, useState } from "react";
import type { DraftMapping, ReadingOptions } from "../../core/api/column-mapping.ts";
import type { ImportPreview } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { errorFields } from "../../core/errors/error.ts";
import { api } from "../ui/api.ts";

const TYPING_PAUSE_MS = 250;

interface Answer {
  preview?: ImportPreview;
  /** Why the file cannot be read at all. */
  refusal?: string;
  /** The request that this answers. */
  asked?: string;
}

/** The server's preview of an upload, asked for again whenever the mapping changes. */
export function usePreview(upload_id: string, mapping: DraftMapping | undefined, reading: ReadingOptions) {
  const [answer, setAnswer] = useState<Answer>({});
  const asked = JSON.stringify({ upload_id, mapping, reading });
  useEffect(() => {
    const cancel = new AbortController();
    const ask = () =>
      api.imports.preview(JSON.parse(asked), { signal: cancel.signal }).then(
        (preview) => setAnswer({ preview, asked }),
        (error) =>
          cancel.signal.aborted ||
          setAnswer(({ preview }) => ({ preview, asked, refusal: describeError(errorFields(error)) })),
      );
    const timer = setTimeout(ask, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      cancel.abort();
    };
  }, [asked]);
  return { ...answer, isCurrent: answer.asked === asked };
}
