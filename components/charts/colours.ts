const SERIES_COLOURS = 6;

/** A colour of the theme, by its name there. */
export type ChartColour = `series-${number}` | "pass" | "fail" | "warn" | "muted" | "line" | "ink" | "surface";

export function seriesColour(index: number): ChartColour {
  return `series-${(index % SERIES_COLOURS) + 1}`;
}

/** For a `style` or an SVG attribute. */
export function cssColour(colour: ChartColour): string {
  return `var(--color-${colour})`;
}

/** Gives the theme's present colours as a canvas needs them, since it cannot read a CSS variable. */
export function canvasColours(parent: HTMLElement): (colour: ChartColour) => string {
  const known = new Map<ChartColour, string>();
  return (colour) => {
    const remembered = known.get(colour);
    if (remembered) return remembered;
    const probe = parent.appendChild(document.createElement("span"));
    probe.style.color = cssColour(colour);
    const resolved = getComputedStyle(probe).color;
    probe.remove();
    known.set(colour, resolved);
    return resolved;
  };
}

/** Calls back when the switch or the system changes the theme. Returns the function that stops watching. */
export function watchTheme(onChange: () => void): () => void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const chosen = new MutationObserver(onChange);
  system.addEventListener("change", onChange);
  chosen.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => {
    system.removeEventListener("change", onChange);
    chosen.disconnect();
  };
}
