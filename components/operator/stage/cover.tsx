import { Link2, Unplug } from "lucide-react";
import { PAIRING_PATH } from "../../../core/live/screen.ts";
import { CodeEntry } from "../identity/code-entry.tsx";
import { KeyboardDock } from "../keys/keyboard-dock.tsx";
import type { LinkState } from "../link/station-link.ts";
import { refusalText } from "../text/refusal-text.ts";
import { useWording } from "../text/wording.ts";

/** Takes the place of everything while the station is not heard, so that no stale verdict is ever seen. */
export function Cover({ link, onPaired }: { link: LinkState; onPaired(): void }) {
  const wording = useWording();
  const { t } = wording;
  if (link.refusal?.code === "pairing_required") return <Pairing onPaired={onPaired} />;
  const wasHeard = link.screen !== undefined;
  const Icon = wasHeard ? Unplug : Link2;
  return (
    <div
      role="alert"
      className="absolute inset-0 flex flex-col items-center justify-center gap-5 bg-op-bar p-8 text-center text-white"
    >
      <Icon aria-hidden strokeWidth={1.5} className="size-24 text-op-bar-muted low:size-16" />
      <h1 className="font-bold text-4xl leading-tight">{t(wasHeard ? "lost" : "connecting")}</h1>
      <p className="max-w-170 text-2xl text-op-bar-muted low:text-xl">
        {link.refusal ? refusalText(link.refusal, wording) : wasHeard && t("lostHint")}
      </p>
    </div>
  );
}

function Pairing({ onPaired }: { onPaired(): void }) {
  const { t } = useWording();
  async function pair(code: string): Promise<string | undefined> {
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ code }) };
    const response = await fetch(PAIRING_PATH, request).catch(() => undefined);
    if (response?.ok) return void onPaired();
    return t(!response ? "station_offline" : response.status === 429 ? "rate_limited" : "pairingRefused");
  }
  return (
    <div className="absolute inset-0 flex bg-op-canvas p-3">
      <KeyboardDock mode="auto">
        <div className="flex flex-1 flex-col overflow-y-auto rounded-xl bg-op-panel p-6">
          <div className="m-auto flex w-full max-w-120 flex-col gap-5">
            <div>
              <h1 className="font-bold text-3xl">{t("pairing")}</h1>
              <p className="text-lg text-op-muted">{t("pairingHint")}</p>
            </div>
            <CodeEntry label={t("pairingCode")} action={t("continue")} check={pair} />
          </div>
        </div>
      </KeyboardDock>
    </div>
  );
}
