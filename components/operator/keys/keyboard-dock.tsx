import { clsx } from "clsx";
import { createContext, type ReactNode, useContext, useEffect, useMemo, useState } from "react";
import type { ScreenSettings } from "../../../core/live/settings.ts";
import { useWording } from "../text/wording.ts";
import type { TextField } from "./edit-field.ts";
import { NumberPad } from "./number-pad.tsx";
import { TextKeyboard } from "./text-keyboard.tsx";

const TOUCH_MS = 300;

interface Dock {
  mode: ScreenSettings["keyboard"];
  open(field: TextField): void;
  /** Closes it, if it is open for this field. */
  leave(field: TextField): void;
  /** The same once the touch that took the focus away is over, as the layout must not move under a finger. */
  leaveSoon(field: TextField): void;
}

const DockContext = createContext<Dock>({ mode: "never", open() {}, leave() {}, leaveSoon() {} });

export function useDock(): Dock {
  return useContext(DockContext);
}

/** Gives its children what room the on-screen keyboard leaves, so that the keyboard never hides the field. */
export function KeyboardDock({ mode, children }: { mode: Dock["mode"]; children: ReactNode }) {
  const { t } = useWording();
  const [field, setField] = useState<TextField>();
  const dock = useMemo<Dock>(() => {
    const leave = (left: TextField): void => setField((current) => (current === left ? undefined : current));
    return {
      mode,
      open: (opened) => setField(mode === "never" ? undefined : opened),
      leave,
      leaveSoon: (left) => setTimeout(() => document.activeElement !== left && leave(left), TOUCH_MS),
    };
  }, [mode]);
  useEffect(() => {
    (field?.closest("[data-field]") ?? field)?.scrollIntoView({ block: "nearest" });
  }, [field]);

  const isNumeric = field?.dataset.keypad === "number";
  const Keys = isNumeric ? NumberPad : TextKeyboard;
  return (
    <DockContext value={dock}>
      <div
        data-keys={field ? "open" : undefined}
        className={clsx("group/dock flex min-h-0 min-w-0 flex-1 gap-2", isNumeric ? "tall:flex-col" : "flex-col")}
      >
        <div className="relative flex min-h-0 min-w-0 flex-1 flex-col gap-2">{children}</div>
        {field && (
          // A touch between two keys must not take the focus from the field.
          <section
            aria-label={t("keyboard")}
            onMouseDown={(event) => event.preventDefault()}
            className={clsx("flex shrink-0 items-center", isNumeric && "rounded-xl bg-op-soft p-2 low:p-0")}
          >
            <Keys key={field.id} field={field} onDone={() => setField(undefined)} />
          </section>
        )}
      </div>
    </DockContext>
  );
}
