import { useMemo, useState } from "react";
import { type Wording, wordingFor } from "./wording.ts";

/** Each operator's choice is kept in this browser; until they make one, the station's setting holds. */
export function useLanguage(stationLanguage: string, operator = ""): [Wording, (language: string) => void] {
  const storageKey = `jigline.language.${operator}`;
  const [chosen, setChosen] = useState<{ storageKey: string; language: string }>();
  const stored = useMemo(
    () => (chosen?.storageKey === storageKey ? chosen.language : recall(storageKey)),
    [chosen, storageKey],
  );
  const language = stored ?? stationLanguage;
  const choose = (language: string): void => {
    setChosen({ storageKey, language });
    remember(storageKey, language);
  };
  return [useMemo(() => wordingFor(language), [language]), choose];
}

function recall(key: string): string | undefined {
  try {
    return window.localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

function remember(key: string, language: string): void {
  try {
    window.localStorage.setItem(key, language);
  } catch {
    // A locked-down kiosk may forbid storage. The choice then lasts until the page is reloaded.
  }
}
