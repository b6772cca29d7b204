import { type ReactNode, useEffect, useState } from "react";
import { flushSync } from "react-dom";
import type { ScreenState } from "../../../core/live/screen.ts";
import { KeyboardDock } from "../keys/keyboard-dock.tsx";
import { idOf, serialOf, slotName } from "../link/slots.ts";
import { OpenSheet } from "../sheets/open-sheet.tsx";
import type { SheetName } from "../sheets/sheet.tsx";
import { useWording } from "../text/wording.ts";
import { ActionRail } from "./action-rail.tsx";
import { Banners } from "./banners.tsx";
import { Stage } from "./stage.tsx";
import { StatusBar } from "./status-bar.tsx";
import { type Scene, useScene } from "./use-scene.ts";
import { useStationKeys } from "./use-station-keys.ts";

interface WorkplaceProps {
  screen: ScreenState;
  notice: ReactNode;
  onLanguage(language: string): void;
}

/** The whole screen, while the station is heard. */
export function Workplace({ screen, notice, onLanguage }: WorkplaceProps) {
  const { view } = screen;
  const scene = useScene(screen);
  const [sheet, setSheet] = useState<SheetName>();
  // At once, because a field under a sheet cannot take the focus.
  useStationKeys(view, () => flushSync(() => setSheet(undefined)));

  const questionId = scene.question && idOf(scene.question);
  const [askedId, setAskedId] = useState(questionId);
  if (questionId !== askedId) {
    setAskedId(questionId);
    if (questionId && sheet === "details") setSheet(undefined);
  }
  const isIdle = view.slots.every(({ busy }) => !busy);
  useEffect(() => {
    // The verdict must be seen, and a confirmation left open would stop the next unit.
    if (isIdle) setSheet((open) => (open === "force-stop" || open === "details" ? undefined : open));
  }, [isIdle]);

  const detailed =
    scene.shown ??
    scene.slots.find(({ state }) => state?.verdict?.findings.length) ??
    scene.slots.find(({ state }) => state);
  return (
    <>
      <StatusBar view={view} onOpen={setSheet} />
      <Banners screen={screen} />
      <div className="flex min-h-0 flex-1 gap-3 p-3 low:gap-2 low:p-2 tall:flex-col">
        <KeyboardDock mode={view.settings.keyboard}>
          <div
            inert={sheet !== undefined}
            className={`flex min-h-0 flex-1 flex-col gap-3 low:gap-2 ${sheet ? "invisible" : ""}`}
          >
            <Stage view={view} scene={scene} onSignIn={() => setSheet("people")} />
          </div>
          {sheet && (
            <OpenSheet
              key={sheet}
              name={sheet}
              view={view}
              slots={scene.slots}
              shown={detailed}
              selected={scene.selected}
              onLanguage={onLanguage}
              onOpen={setSheet}
            />
          )}
          {notice}
        </KeyboardDock>
        <ActionRail
          scene={scene}
          isCovered={sheet !== undefined}
          onDetails={() => setSheet(sheet === "details" ? undefined : "details")}
        />
      </div>
      <Announcement scene={scene} />
    </>
  );
}

/** Tells a screen reader of each verdict. */
function Announcement({ scene }: { scene: Scene }) {
  const wording = useWording();
  const { t } = wording;
  return (
    <div aria-live="polite" className="sr-only">
      {scene.slots.map(
        (slot) =>
          slot.state?.verdict && (
            <p
              key={slot.state.run_id}
            >{`${serialOf(slot) ?? slotName(slot, wording)}: ${t(`after${slot.state.verdict.outcome}`)}`}</p>
          ),
      )}
    </div>
  );
}
