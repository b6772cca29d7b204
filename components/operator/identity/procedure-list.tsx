import type { StationView } from "../../../core/live/view.ts";
import { Button } from "../controls/button.tsx";
import { useStation } from "../link/station-context.ts";
import { useWording } from "../text/wording.ts";

export function ProcedureList({ view, onDone }: { view: StationView; onDone?: () => void }) {
  const { t, local } = useWording();
  const { act, canControl } = useStation();
  const isBusy = view.slots.some(({ busy }) => busy);
  return (
    <div className="grid grid-cols-[repeat(auto-fit,minmax(min(100%,17em),1fr))] gap-3">
      {view.procedures.map(({ id, name, version, description, preview }) => (
        <Button
          key={id}
          tone={id === view.procedure?.id ? "chosen" : "plain"}
          aria-pressed={id === view.procedure?.id}
          disabled={!canControl || isBusy}
          className="wrap-anywhere min-h-(--op-main-target) flex-col items-start! gap-1! px-5 py-3 text-start"
          onClick={async () => (await act({ type: "select_procedure", id })) && onDone?.()}
        >
          <span className="text-2xl low:text-xl">
            {local(name)} <span className="font-normal text-base">{version}</span>
          </span>
          <span className="line-clamp-2 font-normal">{local(description)}</span>
          {preview && <span className="rounded-lg bg-op-notice px-2 text-op-ink text-sm">{t("preview")}</span>}
        </Button>
      ))}
    </div>
  );
}
