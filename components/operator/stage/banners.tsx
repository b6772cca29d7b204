import { Eye, FlaskConical, TriangleAlert } from "lucide-react";
import type { ScreenState } from "../../../core/live/screen.ts";
import { useWording } from "../text/wording.ts";

/** Says so whenever a verdict on this screen is not an ordinary one, or the station is in trouble. */
export function Banners({ screen }: { screen: ScreenState }) {
  const { t } = useWording();
  const { procedure, problem } = screen.view;
  const runs = Object.values(screen.runs);
  const tags = procedure?.plug_tags.filter((tag) => tag !== "simulator") ?? [];
  const cautions = [
    (procedure?.simulated || runs.some(({ simulated }) => simulated)) && t("simulated"),
    procedure?.preview && t("preview"),
    (procedure?.partial || runs.some(({ partial }) => partial)) && t("partial"),
    tags.length > 0 && t("plugs", { tags: tags.join(", ") }),
  ].filter(Boolean);
  const row = "flex items-center justify-center gap-2 px-3 py-1 text-center font-semibold low:py-0.5 low:text-sm";
  const failure = problem ?? runs.flatMap(({ errors }) => errors ?? [])[0];
  return (
    <aside className="shrink-0 empty:hidden" aria-label={t("notices")}>
      {failure && (
        <p role="alert" className={`${row} bg-op-error text-black`}>
          <TriangleAlert aria-hidden className="size-5 shrink-0" />
          <span className="line-clamp-3 select-text">
            {t("afterERROR")}: <span className="font-normal">{[failure.message, failure.suggestion].join(" ")}</span>
          </span>
        </p>
      )}
      {cautions.length > 0 && (
        <p className={`${row} bg-op-notice`}>
          <FlaskConical aria-hidden className="size-4 shrink-0" />
          {cautions.join("  ·  ")}
        </p>
      )}
      {!screen.can_control && (
        <p className={`${row} bg-op-action-soft text-op-action`}>
          <Eye aria-hidden className="size-4 shrink-0" />
          {t("watching")}
        </p>
      )}
    </aside>
  );
}
