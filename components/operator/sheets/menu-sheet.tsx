import { Languages, ListChecks, Maximize, OctagonX, ScanBarcode, UserRound } from "lucide-react";
import type { StationView } from "../../../core/live/view.ts";
import { Button } from "../controls/button.tsx";
import { useStation } from "../link/station-context.ts";
import { useWording } from "../text/wording.ts";
import { Sheet, type SheetName } from "./sheet.tsx";

interface MenuSheetProps {
  view: StationView;
  isRunning: boolean;
  onOpen(sheet: SheetName): void;
  onClose(): void;
}

export function hasSignIn({ sign_in, operator }: StationView): boolean {
  return sign_in.badge || sign_in.pin || operator !== null;
}

export function MenuSheet({ view, isRunning, onOpen, onClose }: MenuSheetProps) {
  const { t } = useWording();
  const { canControl } = useStation();
  const entry = "min-h-(--op-target) justify-start! px-5 text-xl low:text-lg";
  const toggleFullScreen = (): void => {
    const change = document.fullscreenElement
      ? document.exitFullscreen()
      : document.querySelector(".operator-frame")?.requestFullscreen();
    void change?.then(onClose, onClose);
  };
  return (
    <Sheet title={view.name} onClose={onClose}>
      <div className="grid grid-cols-[repeat(auto-fit,minmax(min(100%,15em),1fr))] gap-3">
        <Button icon={ListChecks} className={entry} onClick={() => onOpen("procedures")}>
          {t("procedure")}
        </Button>
        {canControl && hasSignIn(view) && (
          <Button icon={UserRound} className={entry} onClick={() => onOpen("people")}>
            {t("operated_by")}
          </Button>
        )}
        <Button icon={Languages} className={entry} onClick={() => onOpen("language")}>
          {t("language")}
        </Button>
        {canControl && (
          <Button icon={ScanBarcode} className={entry} onClick={() => onOpen("scanner")}>
            {t("scannerTest")}
          </Button>
        )}
        {document.fullscreenEnabled && (
          <Button icon={Maximize} className={entry} onClick={toggleFullScreen}>
            {t("fullScreen")}
          </Button>
        )}
      </div>
      {view.queue.last_refusal && view.queue.parked > 0 && (
        <p className="mt-4 select-text text-op-muted">
          {t("parked", { count: view.queue.parked })}: {view.queue.last_refusal}
        </p>
      )}
      {canControl && isRunning && (
        <div className="mt-auto pt-6">
          <Button tone="stop" icon={OctagonX} className={entry} onClick={() => onOpen("force-stop")}>
            {t("forceStop")}
          </Button>
        </div>
      )}
    </Sheet>
  );
}
