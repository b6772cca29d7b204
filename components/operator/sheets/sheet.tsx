import { X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { Button } from "../controls/button.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { useKeys } from "../keys/use-keys.ts";
import { PanelBox } from "../run/run-panel.tsx";
import { useWording } from "../text/wording.ts";

export type SheetName = "details" | "menu" | "language" | "procedures" | "people" | "scanner" | "force-stop";

interface SheetProps {
  title: string;
  /** In place of the title. */
  heading?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** Lies over the stage only, so that the status bar and Abort stay in view and in reach. */
export function Sheet({ title, heading, onClose, children }: SheetProps) {
  const { t } = useWording();
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    element.current?.focus();
    return () => {
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, []);
  useKeys("sheet", { pedal: () => true });
  return (
    <div
      ref={element}
      role="dialog"
      aria-label={title}
      tabIndex={-1}
      onKeyDown={(event) => event.key === "Escape" && onClose()}
      className="absolute inset-0 z-10 flex flex-col contain-paint rounded-xl bg-op-panel outline-none!"
    >
      <div className="flex shrink-0 items-center gap-3 border-op-line border-b p-2 ps-5 low:ps-3">
        {heading ?? <h2 className="flex-1 font-bold text-2xl">{title}</h2>}
        <Button
          aria-label={t("close")}
          icon={X}
          className="h-16 w-(--op-target) shrink-0 text-xl low:h-14"
          onClick={onClose}
        />
      </div>
      <PanelBox>
        <Scroller label={`${title}: ${t("details")}`} className="flex flex-1 flex-col p-5 low:p-3">
          {children}
        </Scroller>
      </PanelBox>
    </div>
  );
}
