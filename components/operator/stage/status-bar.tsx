import { clsx } from "clsx";
import { Check, Cloud, CloudAlert, CloudOff, HardDrive, Languages, Menu, Square, UserRound, X } from "lucide-react";
import { memo } from "react";
import type { ShiftCounts, StationView } from "../../../core/live/view.ts";
import { useStation } from "../link/station-context.ts";
import { hasSignIn } from "../sheets/menu-sheet.tsx";
import type { SheetName } from "../sheets/sheet.tsx";
import { useWording } from "../text/wording.ts";

const LINK_ICONS = { connected: Cloud, away: CloudOff, refused: CloudAlert, none: HardDrive };
const CELL = "flex min-h-14 items-center gap-2 px-3.5 narrow:px-2.5";
const TAPPED = `${CELL} border-white/15 border-s enabled:active:bg-white/15`;

export const StatusBar = memo(function StatusBar({
  view,
  onOpen,
}: {
  view: StationView;
  onOpen(sheet: SheetName): void;
}) {
  const { t, local, language } = useWording();
  const { canControl } = useStation();
  const { procedure, operator } = view;
  return (
    <header className="flex shrink-0 flex-wrap justify-end bg-op-bar text-white leading-tight">
      <h1 className="flex min-w-0 flex-1 basis-40 tall:narrow:basis-3/5">
        <button
          type="button"
          className={`${CELL} min-w-0 flex-1 flex-col items-start! justify-center gap-0! text-start`}
          onClick={() => onOpen("procedures")}
        >
          <span className="max-w-full truncate font-semibold text-lg leading-tight">
            {local(procedure?.name) ?? view.name}
          </span>
          {procedure && (
            <span className="max-w-full truncate text-op-bar-muted text-sm">
              {[procedure.version, view.name].filter(Boolean).join(" · ")}
            </span>
          )}
        </button>
      </h1>
      <div className="flex tall:narrow:order-last tall:narrow:basis-full tall:narrow:border-white/15 tall:narrow:border-t">
        <Shift counts={view.shift} />
        <Connection view={view} />
        <button
          type="button"
          disabled={!canControl || !hasSignIn(view)}
          className={clsx(TAPPED, !hasSignIn(view) && "narrow:hidden")}
          onClick={() => onOpen("people")}
        >
          <UserRound aria-hidden className="size-5 shrink-0 text-op-bar-muted" />
          <span className="max-w-40 truncate font-medium narrow:max-w-24 narrow:text-sm">
            {operator?.name ?? t(hasSignIn(view) ? "signIn" : "noOperator")}
          </span>
        </button>
      </div>
      <button
        type="button"
        aria-label={`${t("language")}: ${language.toUpperCase()}`}
        className={TAPPED}
        onClick={() => onOpen("language")}
      >
        <Languages aria-hidden className="size-5 text-op-bar-muted" />
        <span className="font-medium uppercase narrow:text-sm">{language}</span>
      </button>
      <button
        type="button"
        aria-label={t("menu")}
        className={`${TAPPED} w-16 justify-center`}
        onClick={() => onOpen("menu")}
      >
        <Menu aria-hidden className="size-7" />
      </button>
    </header>
  );
});

function Shift({ counts }: { counts: ShiftCounts }) {
  const { t } = useWording();
  const { pass, fail, other } = counts;
  return (
    <div
      role="img"
      aria-label={t("shiftCounts", { pass, fail, other })}
      className={`${CELL} flex-col justify-center gap-0! tall:narrow:me-auto`}
    >
      <span className="flex items-center gap-1 font-semibold text-lg tabular-nums leading-tight narrow:text-base">
        <Check aria-hidden strokeWidth={3} className="size-4 text-op-pass" />
        {pass}
        <X aria-hidden strokeWidth={3} className="ms-1.5 size-4 text-red-300" />
        {fail}
        <Square aria-hidden fill="currentColor" className="ms-2 size-3 text-op-bar-muted" />
        {other}
      </span>
      <span className="text-op-bar-muted text-sm narrow:text-xs">{t("thisShift")}</span>
    </div>
  );
}

function Connection({ view: { link, queue } }: { view: StationView }) {
  const { t } = useWording();
  const Icon = LINK_ICONS[link];
  const needsAttention = link === "away" || link === "refused" || queue.parked > 0;
  return (
    <div role="status" className={clsx(CELL, needsAttention ? "bg-op-notice text-op-ink" : "border-white/15 border-s")}>
      <Icon aria-hidden className={clsx("size-5 shrink-0", !needsAttention && "text-op-bar-muted")} />
      <span>
        <span className="block font-medium narrow:text-sm">{t(link)}</span>
        <span className={clsx("block text-sm tabular-nums narrow:text-xs", !needsAttention && "text-op-bar-muted")}>
          {t("queued", { count: queue.queued })}
          {queue.parked > 0 && `, ${t("parked", { count: queue.parked })}`}
        </span>
      </span>
    </div>
  );
}
