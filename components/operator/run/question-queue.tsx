import { Button } from "../controls/button.tsx";
import { idOf, type OpenPrompt } from "../link/slots.ts";
import { useWording } from "../text/wording.ts";

/** The questions that wait behind the one being asked, oldest first. A tap brings one forward. */
export function QuestionQueue({
  waiting,
  onChoose,
}: {
  waiting: OpenPrompt[];
  onChoose(slot: string | undefined): void;
}) {
  const { t } = useWording();
  if (waiting.length === 0) return null;
  return (
    <section
      aria-label={t("questions")}
      className="flex shrink-0 items-center gap-2 overflow-x-auto border-op-line border-t bg-op-soft px-3 py-1.5 [scrollbar-width:none]! group-data-keys/dock:hidden"
    >
      <span className="shrink-0 font-medium text-op-muted text-sm">{t("waitingCount", { count: waiting.length })}</span>
      {waiting.map((open) => (
        <Button
          key={idOf(open)}
          tone="chosen"
          className="min-h-11 shrink-0 px-3"
          onClick={() => onChoose(open.slot?.key)}
        >
          {open.slot?.name ?? t("allSlots")}
        </Button>
      ))}
    </section>
  );
}
