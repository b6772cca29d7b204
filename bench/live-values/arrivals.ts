import type { Page } from "@playwright/test";

export interface Arrival {
  index: number;
  /** From the moment it was set to the moment it was in the document. */
  delayMs: number;
}

/** Notes each stamp that appears in the page from now on. The function that it returns stops, and gives them. */
export async function watchArrivals(page: Page): Promise<() => Promise<Arrival[]>> {
  const watch = await page.evaluateHandle(() => {
    const arrivals: Arrival[] = [];
    const observer = new MutationObserver(() => {
      const [index = 0, setAt] = (document.querySelector('[data-display="stamp"]')?.textContent ?? "")
        .split("@")
        .map(Number);
      if (setAt && index !== arrivals.at(-1)?.index)
        arrivals.push({ index, delayMs: performance.timeOrigin + performance.now() - setAt });
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    return { arrivals, observer };
  });
  return () =>
    watch.evaluate(({ arrivals, observer }) => {
      observer.disconnect();
      return arrivals;
    });
}
