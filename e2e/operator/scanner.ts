import type { Page } from "@playwright/test";

/** A key as the browser reports it. A bare string is a character, or a name such as `Enter`. */
export interface ScannerKey {
  key: string;
  code?: string;
  shift?: boolean;
  ctrl?: boolean;
  alt?: boolean;
}

const KEY_CODES: Record<string, number> = { Enter: 13, Tab: 9, " ": 32 };
const GAP_SECONDS = 0.004;

export const ctrl = (key: string, code = ""): ScannerKey => ({ key, code, ctrl: true });
export const altCode = (digits: string): ScannerKey[] =>
  [...digits].map((key) => ({ key, code: `Numpad${key}`, alt: true }));

/** Types as a keyboard wedge does. The keys carry their own times, so a busy computer cannot make them look human. */
export async function scanKeys(page: Page, keys: (string | ScannerKey)[]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const started = Date.now() / 1000 - keys.length * GAP_SECONDS;
  const sent = keys.flatMap((given, index) => {
    const { key, code = "", shift, ctrl, alt } = typeof given === "string" ? ({ key: given } as ScannerKey) : given;
    const text = ctrl || alt ? "" : key === "Enter" ? "\r" : key.length === 1 ? key : "";
    const modifiers = (alt ? 1 : 0) + (ctrl ? 2 : 0) + (shift ? 8 : 0);
    const event = {
      key,
      code,
      modifiers,
      timestamp: started + index * GAP_SECONDS,
      windowsVirtualKeyCode: KEY_CODES[key] ?? 0,
    };
    return [
      session.send("Input.dispatchKeyEvent", { ...event, type: text ? "keyDown" : "rawKeyDown", text }),
      session.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" }),
    ];
  });
  await Promise.all(sent);
  await session.detach();
}

export function scan(page: Page, text: string, ending = "Enter"): Promise<void> {
  return scanKeys(page, [...text, ending]);
}
