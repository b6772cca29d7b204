"use client";

import { useState } from "react";
import type { RUN_OUTCOMES } from "../../core/run/outcomes.ts";
import { Labelled } from "./choice.tsx";

type ValueMap = Record<string, (typeof RUN_OUTCOMES)[number]>;

/** The file's own words for a pass and a fail, such as 1 and 0. */
export function OutcomeWords({
  valueMap = {},
  onChange,
}: {
  valueMap?: ValueMap;
  onChange: (valueMap: ValueMap) => void;
}) {
  const [initial] = useState(valueMap);
  function setWords(outcome: ValueMap[string], list: string): void {
    const others = Object.entries(valueMap).filter(([, meaning]) => meaning !== outcome);
    const words = list
      .split(",")
      .map((word) => word.trim())
      .filter(Boolean);
    onChange(Object.fromEntries([...others, ...words.map((word) => [word, outcome])]));
  }
  return (["PASS", "FAIL"] as const).map((outcome) => (
    <Labelled key={outcome} label={`Other words for ${outcome}`}>
      {(id) => (
        <input
          id={id}
          className="control"
          placeholder="Separated by commas"
          defaultValue={Object.keys(initial)
            .filter((word) => initial[word] === outcome)
            .join(", ")}
          onChange={({ target }) => setWords(outcome, target.value)}
        />
      )}
    </Labelled>
  ));
}
