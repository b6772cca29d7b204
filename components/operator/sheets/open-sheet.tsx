import { LogOut, OctagonX } from "lucide-react";
import type { StationView } from "../../../core/live/view.ts";
import { ActionButton, Button } from "../controls/button.tsx";
import { ProcedureList } from "../identity/procedure-list.tsx";
import { SignIn } from "../identity/sign-in.tsx";
import { isRunning, type Slot } from "../link/slots.ts";
import { useStation } from "../link/station-context.ts";
import { LANGUAGES, useWording } from "../text/wording.ts";
import { DetailsSheet } from "./details-sheet.tsx";
import { MenuSheet } from "./menu-sheet.tsx";
import { ScannerSheet } from "./scanner-sheet.tsx";
import { Sheet, type SheetName } from "./sheet.tsx";

interface OpenSheetProps {
  name: SheetName;
  view: StationView;
  slots: Slot[];
  /** The slot whose details are shown. */
  shown: Slot | undefined;
  /** The slot that the operator has tapped. */
  selected: Slot | undefined;
  onLanguage(language: string): void;
  onOpen(sheet: SheetName | undefined): void;
}

export function OpenSheet({ name, view, slots, shown, selected, onLanguage, onOpen }: OpenSheetProps) {
  const { t } = useWording();
  const onClose = () => onOpen(undefined);
  switch (name) {
    case "details":
      return <DetailsSheet slot={shown} title={slots.length > 1 ? shown?.name : undefined} onClose={onClose} />;
    case "menu":
      return <MenuSheet view={view} isRunning={slots.some(isRunning)} onOpen={onOpen} onClose={onClose} />;
    case "scanner":
      return <ScannerSheet settings={view.settings.scanner} onClose={onClose} />;
    case "language":
      return <LanguageSheet onLanguage={onLanguage} onClose={onClose} />;
    case "people":
      return <PeopleSheet view={view} onClose={onClose} />;
    case "force-stop":
      return <ForceStopSheet slot={selected && isRunning(selected) ? selected : undefined} onClose={onClose} />;
    case "procedures":
      return (
        <Sheet title={t("chooseProcedure")} onClose={onClose}>
          <ProcedureList view={view} onDone={onClose} />
        </Sheet>
      );
  }
}

function LanguageSheet({ onLanguage, onClose }: { onLanguage(language: string): void; onClose(): void }) {
  const { t, language } = useWording();
  return (
    <Sheet title={t("language")} onClose={onClose}>
      <div className="my-auto grid grid-cols-2 gap-3">
        {Object.entries(LANGUAGES).map(([tag, { name }]) => (
          <Button
            key={tag}
            lang={tag}
            aria-pressed={language.startsWith(tag)}
            tone={language.startsWith(tag) ? "chosen" : "plain"}
            className="min-h-(--op-main-target) text-2xl"
            onClick={() => {
              onLanguage(tag);
              onClose();
            }}
          >
            {name}
          </Button>
        ))}
      </div>
    </Sheet>
  );
}

function PeopleSheet({ view, onClose }: { view: StationView; onClose(): void }) {
  const { t } = useWording();
  const { act } = useStation();
  return (
    <Sheet title={view.operator?.name ?? t("operated_by")} onClose={onClose}>
      {view.operator ? (
        <div className="m-auto flex flex-col items-center gap-4">
          <Button
            icon={LogOut}
            className="min-h-(--op-main-target) px-10 text-2xl"
            onClick={async () => (await act({ type: "sign_out" })) && onClose()}
          >
            {t("signOut")}
          </Button>
          <p className="text-lg text-op-muted">{t("signOutHint")}</p>
        </div>
      ) : (
        <SignIn options={view.sign_in} onDone={onClose} />
      )}
    </Sheet>
  );
}

function ForceStopSheet({ slot, onClose }: { slot: Slot | undefined; onClose(): void }) {
  const { t } = useWording();
  const { act } = useStation();
  const button = "min-h-(--op-main-target) flex-1 px-4 text-xl";
  return (
    <Sheet title={[t("forceStop"), slot?.name].filter(Boolean).join(": ")} onClose={onClose}>
      <div className="m-auto flex max-w-170 flex-col gap-8 low:gap-5">
        <p className="text-2xl low:text-xl">{t("forceStopWarning")}</p>
        <div className="flex gap-8">
          <Button className={button} onClick={onClose}>
            {t("back")}
          </Button>
          <ActionButton
            tone="danger"
            icon={OctagonX}
            className={button}
            onClick={async () => (await act({ type: "force_stop", slot: slot?.key })) && onClose()}
          >
            {t("forceStopConfirm")}
          </ActionButton>
        </div>
      </div>
    </Sheet>
  );
}
