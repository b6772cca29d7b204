import { ArrowLeft, IdCard } from "lucide-react";
import { useState } from "react";
import type { ScreenCommand } from "../../../core/live/commands.ts";
import type { StationView } from "../../../core/live/view.ts";
import { Button } from "../controls/button.tsx";
import { useKeys } from "../keys/use-keys.ts";
import { useStation } from "../link/station-context.ts";
import { refusalText } from "../text/refusal-text.ts";
import { useWording } from "../text/wording.ts";
import { CodeEntry } from "./code-entry.tsx";

type SignInOptions = StationView["sign_in"];

/** By badge, or by name and PIN. The station checks both, so this works with the server away. */
export function SignIn({ options, onDone }: { options: SignInOptions; onDone?: () => void }) {
  const wording = useWording();
  const { t } = wording;
  const { send, notify } = useStation();
  const [person, setPerson] = useState<SignInOptions["operators"][number]>();

  async function signIn(proof: Omit<Extract<ScreenCommand, { type: "sign_in" }>, "type">): Promise<string | undefined> {
    const error = await send({ type: "sign_in", ...proof });
    if (!error) onDone?.();
    return error && refusalText(error, wording);
  }
  useKeys("sheet", {
    scan({ text }) {
      // A PIN typed very fast looks like a scan.
      const proof = person && /^\d+$/.test(text) ? { operator: person.id, pin: text } : { badge: text };
      void signIn(proof).then((refusal) => refusal && notify(refusal));
      return true;
    },
  });

  if (person) {
    return (
      <CodeEntry
        secret
        label={t("pinOf", { name: person.name })}
        action={t("signIn")}
        check={(pin) => signIn({ operator: person.id, pin })}
      >
        <Button icon={ArrowLeft} className="min-h-(--op-target) px-3 text-lg" onClick={() => setPerson(undefined)}>
          {t("back")}
        </Button>
      </CodeEntry>
    );
  }
  return (
    <div className="m-auto flex w-full max-w-190 flex-col gap-6 low:gap-3">
      <div className="flex items-center justify-center gap-4">
        <IdCard aria-hidden strokeWidth={1.5} className="size-20 shrink-0 text-op-action low:size-14" />
        <div>
          <h2 className="font-bold text-4xl leading-tight narrow:text-3xl">{t("signIn")}</h2>
          <p className="text-lg text-op-muted">
            {[options.badge && t("scanBadge"), options.pin && t("chooseName")].filter(Boolean).join(" · ")}
          </p>
        </div>
      </div>
      <div className="grid grid-cols-[repeat(auto-fit,minmax(11em,1fr))] gap-3">
        {options.operators.map((operator) => (
          <Button
            key={operator.id}
            className="wrap-anywhere min-h-(--op-target) px-3 text-xl"
            onClick={() => setPerson(operator)}
          >
            {operator.name}
          </Button>
        ))}
      </div>
    </div>
  );
}
