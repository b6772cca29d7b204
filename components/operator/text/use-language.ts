import { useMemo, useState } from "react";
import type { StationView } from "../../../core/live/view.ts";
import { type Wording, wordingFor } from "./wording.ts";

/** Each operator's choice is kept in this browser; until they make one, the station's setting holds. */
export function useLanguage(view: StationView | undefined): [Wording, (language: string) => void] {
  const storageKey = `jigline.language.${view?.operator?.name ?? ""}`;
  const [chosen, setChosen] = useState<Record<string, string>>({});
  const stored = useMemo(() => recall(storageKey), [storageKey]);
  const language = chosen[storageKey] ?? stored ?? view?.settings.language ?? "en";
  const choose = (language: string): void => {
    setChosen({ ...chosen, [storageKey]: language });
    remember(storageKey, language);
  };
  const names = view?.procedure?.measurement_names;
  return [useMemo(() => wordingFor(language, names), [language, names]), choose];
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
