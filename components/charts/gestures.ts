import { panned, zoomed } from "./view-range.ts";
import type { WaveformPlot } from "./waveform-plot.ts";

/** The zoom for one pixel of wheel travel. */
const WHEEL_ZOOM = 1.003;

/**
 * Shift and drag, a finger, or a sideways scroll pans. Ctrl and the wheel zooms, which is also how a trackpad reports
 * a pinch. The plain wheel is left to the page. The listeners end with the plot's element.
 */
export function addGestures({ area, view, show }: WaveformPlot): void {
  area.style.touchAction = "pan-y";
  area.addEventListener(
    "wheel",
    (event) => {
      const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
      if (event.ctrlKey || event.metaKey) {
        show(zoomed(view(), WHEEL_ZOOM ** event.deltaY, event.offsetX / area.clientWidth));
      } else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) {
        show(panned(view(), sideways / area.clientWidth));
      } else {
        return;
      }
      event.preventDefault();
    },
    { passive: false },
  );

  let lastX: number | undefined;
  area.addEventListener("pointerdown", (event) => {
    if (!event.shiftKey && event.pointerType !== "touch") return;
    // This withholds the mouse events that would start uPlot's selection.
    event.preventDefault();
    area.setPointerCapture(event.pointerId);
    lastX = event.clientX;
  });
  area.addEventListener("pointermove", (event) => {
    if (lastX === undefined) return;
    show(panned(view(), (lastX - event.clientX) / area.clientWidth));
    lastX = event.clientX;
  });
  area.addEventListener("lostpointercapture", () => {
    lastX = undefined;
  });
}
