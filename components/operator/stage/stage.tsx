import { IdCard } from "lucide-react";
import type { ReactNode } from "react";
import type { StationView } from "../../../core/live/view.ts";
import { Button } from "../controls/button.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { IdentityForm } from "../identity/identity-form.tsx";
import { ProcedureList } from "../identity/procedure-list.tsx";
import { SignIn } from "../identity/sign-in.tsx";
import { isQuestion, slotName } from "../link/slots.ts";
import { useStation } from "../link/station-context.ts";
import { QuestionQueue } from "../run/question-queue.tsx";
import { RunPanel } from "../run/run-panel.tsx";
import { SlotGrid } from "../run/slot-grid.tsx";
import { SlotTile } from "../run/slot-tile.tsx";
import { UnitBar } from "../run/unit-bar.tsx";
import { useWording } from "../text/wording.ts";
import type { Scene } from "./use-scene.ts";

interface StageProps {
  view: StationView;
  scene: Scene;
  onSignIn(): void;
}

/** The middle of the screen: the slots, the one thing that needs the operator, and the place for the next scan. */
export function Stage({ view, scene, onSignIn }: StageProps) {
  const wording = useWording();
  const { t } = wording;
  const { canControl, send } = useStation();
  const { slots, intake, question, isHeldUp } = scene;
  const hasUnit = slots.some(({ state, pending }) => state?.unit || pending);
  const needsSignIn = canControl && view.sign_in.required && !view.operator;

  if (needsSignIn && !hasUnit) {
    return (
      <Page label={t("signIn")}>
        <SignIn options={view.sign_in} />
      </Page>
    );
  }
  if (!view.procedure) return <NoProcedure view={view} />;
  const isFormAlone = slots.length === 1 && !hasUnit;
  const title =
    slots.length > 1 && intake?.slot
      ? t("scanInto", { slot: slotName(intake.slot, wording) })
      : t(hasUnit ? "scanNext" : "scanUnit");
  return (
    <>
      {!isFormAlone && <Slots scene={scene} />}
      {isFormAlone && !intake && (
        <Page label={t("waitingForUnit")}>
          <h2 className="m-auto font-bold text-3xl text-op-muted">
            {t(slots[0]?.busy ? "starting" : "waitingForUnit")}
          </h2>
        </Page>
      )}
      {intake && (
        <IdentityForm
          key={intake.id}
          size={isFormAlone ? "page" : isHeldUp ? "fields" : "strip"}
          title={title}
          isSecondary={question !== undefined}
          inputs={intake.inputs}
          onHeldUp={() => scene.holdUp(true)}
          onBack={isHeldUp && (intake.slot?.run || !isFormAlone) ? () => scene.holdUp(false) : undefined}
          send={async (values) => {
            const error = await send(intake.command(values));
            if (error) return error;
            scene.select(undefined);
            scene.holdUp(false);
          }}
        />
      )}
      {needsSignIn && slots.some(({ busy }) => !busy) && (
        <Button icon={IdCard} className="min-h-(--op-target) shrink-0 text-xl low:min-h-16" onClick={onSignIn}>
          {t("sign_in_required")}
        </Button>
      )}
    </>
  );
}

function Slots({ scene }: { scene: Scene }) {
  const { t } = useWording();
  const { slots, prompts, shown, selected, question, intake, select } = scene;
  const isMany = slots.length > 1;
  const isShared = isMany && !selected?.state && !question?.slot;
  return (
    <div className="flex min-h-0 flex-1 gap-3 low:gap-2 tall:flex-col">
      {isMany && (
        <SlotGrid count={slots.length}>
          {slots.map((slot, index) => (
            <SlotTile
              key={slot.key}
              slot={slot}
              position={index + 1}
              prompts={prompts.filter((open) => open.slot?.key === slot.key)}
              isTarget={slot.key === intake?.slot?.key}
              isSelected={slot === selected || slot.key === question?.slot?.key}
              onSelect={() => select(slot === selected ? undefined : slot.key)}
            />
          ))}
        </SlotGrid>
      )}
      {shown && (
        <div className="@container/stage flex min-h-0 min-w-0 flex-3 flex-col rounded-xl bg-op-panel contain-paint">
          <UnitBar
            slot={shown}
            title={isMany ? (isShared || (question && !question.slot) ? t("allSlots") : shown.name) : undefined}
            showsSerial={!isShared}
          />
          <RunPanel slot={shown} question={question} prompts={prompts} />
          {isMany && (
            <QuestionQueue
              waiting={prompts.filter((open) => isQuestion(open) && open !== question)}
              onChoose={select}
            />
          )}
        </div>
      )}
    </div>
  );
}

function Page({ label, children }: { label: string; children: ReactNode }) {
  return (
    <Scroller label={label} className="flex flex-1 flex-col rounded-xl bg-op-panel p-6 low:p-3">
      {children}
    </Scroller>
  );
}

function NoProcedure({ view }: { view: StationView }) {
  const { t } = useWording();
  const title = t(view.procedures.length > 0 ? "chooseProcedure" : "noProcedures");
  return (
    <Page label={title}>
      <div className="my-auto flex flex-col gap-5 text-center">
        <h2 className="font-bold text-4xl narrow:text-3xl">{title}</h2>
        {view.procedures.length > 0 ? (
          <ProcedureList view={view} />
        ) : (
          <p className="text-op-muted text-xl">{t("noProceduresHint")}</p>
        )}
      </div>
    </Page>
  );
}
