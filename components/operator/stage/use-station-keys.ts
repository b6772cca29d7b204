import { useRef } from "react";
import type { StationView } from "../../../core/live/view.ts";
import { useKeys } from "../keys/use-keys.ts";
import { useStation } from "../link/station-context.ts";
import { useWording } from "../text/wording.ts";

const DOUBLE_SCAN_MS = 1000;

/** Catches a double scan, and says why when nothing on the screen has a use for a scan or the pedal. */
export function useStationKeys(view: StationView, onScan: () => void): void {
  const { t } = useWording();
  const { act, notify } = useStation();
  const last = useRef({ text: "", at: 0 });
  useKeys("double-scan", {
    scan({ text }) {
      const at = performance.now();
      const isDouble = text === last.current.text && at - last.current.at < DOUBLE_SCAN_MS;
      last.current = { text, at };
      if (isDouble) notify(t("double_scan"));
      else onScan();
      return isDouble;
    },
  });
  useKeys("screen", {
    scan({ text }) {
      if (!view.operator && view.sign_in.required) void act({ type: "sign_in", badge: text });
      else notify(t(view.procedure ? "station_busy" : "no_procedure"));
      return true;
    },
    pedal() {
      if (view.slots.some(({ pending, busy }) => pending && !busy)) void act({ type: "start_now" });
      else if (view.slots.some(({ busy }) => !busy)) notify(t("nothing_to_start"));
      return true;
    },
  });
}
