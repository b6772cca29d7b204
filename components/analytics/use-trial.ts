"use client";

import { useEffect, useState } from "react";
import type { TrialResult } from "../../core/api/analytics-trials.ts";
import type { InputOf } from "../../core/api/table.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { errorFields } from "../../core/errors/error.ts";
import { api } from "../ui/api.ts";

interface Answered {
  /** The question, as JSON. */
  asked: string;
  result: TrialResult;
  failure?: string;
}

/**
 * The server's answer to the latest question. One is under way at a time, so a drag shows answers as fast as they
 * come and never queues them. `first` answers the question that the page came with.
 */
export function useTrial(question: InputOf<"analytics.try_limits"> | undefined, first: TrialResult) {
  const wanted = question && JSON.stringify(question);
  const [answered, setAnswered] = useState<Answered>({ asked: wanted ?? "", result: first });
  const [asking, setAsking] = useState(false);
  const isStale = wanted !== undefined && wanted !== answered.asked;
  useEffect(() => {
    if (asking || !isStale) return;
    setAsking(true);
    api.analytics
      .try_limits(JSON.parse(wanted))
      .then(
        (result) => setAnswered({ asked: wanted, result }),
        (error) => setAnswered(({ result }) => ({ asked: wanted, result, failure: describeError(errorFields(error)) })),
      )
      .finally(() => setAsking(false));
  }, [asking, isStale, wanted]);
  return { result: answered.result, failure: answered.failure, isStale };
}
