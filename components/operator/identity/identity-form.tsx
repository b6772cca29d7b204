import { clsx } from "clsx";
import { ArrowLeft, CircleAlert, Ellipsis, ScanBarcode } from "lucide-react";
import { type FormEvent, useEffect, useRef, useState } from "react";
import type { Component } from "../../../core/format/components.ts";
import { Button } from "../controls/button.tsx";
import { Field } from "../fields/field.tsx";
import { fieldName } from "../fields/use-answer-form.ts";
import { isTextField } from "../keys/edit-field.ts";
import { useKeys } from "../keys/use-keys.ts";
import { useStation } from "../link/station-context.ts";
import { useWording } from "../text/wording.ts";
import { isAcceptable, SERIAL } from "./place-scan.ts";
import { type IdentityRequest, useIdentityForm } from "./use-identity-form.ts";

/** The Start button stands outside the form, and names it. */
export const IDENTITY_FORM = "operator-identity";

interface IdentityFormProps extends IdentityRequest {
  /** `strip` is the serial number alone, under a verdict or the slots. `fields` is all of them there. */
  size: "strip" | "fields" | "page";
  title: string;
  /** A question is on the screen, and has the keyboard and the pedal. */
  isSecondary: boolean;
  /** Gives up on the unit that was presented. Absent where there is nothing to go back to. */
  onBack: (() => void) | undefined;
}

export function IdentityForm({ size, title, isSecondary, onBack, ...request }: IdentityFormProps) {
  const { t } = useWording();
  const { notify } = useStation();
  const { form, refusal, scan, start, clear } = useIdentityForm(request);
  const element = useRef<HTMLFormElement>(null);
  const { isSubmitting } = form.formState;
  const [serial, ...others] = request.inputs;
  // An object, so that asking for the same field twice still moves the focus.
  const [wanted, setWanted] = useState<{ input: Component | undefined }>({ input: isSecondary ? undefined : serial });
  useEffect(() => {
    if (wanted.input) form.setFocus(fieldName(wanted.input), { shouldSelect: true });
  }, [wanted, form]);

  useKeys("identity", {
    scan({ text }) {
      const focused = document.activeElement?.closest<HTMLElement>(`#${IDENTITY_FORM} [data-field]`)?.dataset.field;
      if (!isSubmitting) setWanted({ input: scan(text, focused) });
      return !isSubmitting;
    },
    pedal() {
      const hasUnit = !serial || isAcceptable(serial, String(form.getValues(fieldName(serial))));
      if (hasUnit && !isSubmitting) void start();
      return hasUnit;
    },
    typing() {
      const first = [...(element.current?.elements ?? [])].filter(isTextField).find(({ disabled }) => !disabled);
      if (!isSecondary) first?.select();
      if (!isSecondary) first?.focus();
      return true;
    },
  });

  function onSubmit(event: FormEvent): void {
    event.preventDefault();
    // A stray Start under a verdict must not clear it.
    if (size === "strip" && form.getValues(fieldName({ key: SERIAL })) === "") notify(t("nothing_to_start"));
    else if (!isSubmitting) void start();
  }

  const isPage = size === "page";
  return (
    <form
      id={IDENTITY_FORM}
      ref={element}
      noValidate
      onSubmit={onSubmit}
      aria-label={title}
      className={clsx(
        "flex flex-col overflow-y-auto rounded-xl",
        isPage ? "min-h-0 flex-1" : "max-h-[60%] shrink-0",
        size !== "strip" && "bg-op-panel p-6 low:p-3",
        size === "strip" && !serial && "hidden",
      )}
    >
      <div className={clsx("mx-auto my-auto flex w-full flex-col gap-5 low:gap-3", isPage && "max-w-190")}>
        {size !== "strip" && (
          <div className="flex items-center justify-center gap-4 group-data-keys/dock:hidden">
            {isPage && (
              <ScanBarcode aria-hidden strokeWidth={1.5} className="size-20 shrink-0 text-op-action low:size-14" />
            )}
            <div>
              <h2 className={clsx("font-bold leading-tight", isPage ? "text-4xl narrow:text-3xl" : "text-xl")}>
                {serial ? title : t("ready")}
              </h2>
              {isPage && <p className="text-lg text-op-muted low:text-base">{t(serial ? "scanHint" : "startHint")}</p>}
            </div>
          </div>
        )}
        {refusal && (
          <p
            role="alert"
            className="flex items-center gap-3 rounded-xl border-2 border-op-ink bg-op-notice p-3 font-semibold text-xl"
          >
            <CircleAlert aria-hidden className="size-8 shrink-0" />
            {refusal}
          </p>
        )}
        <div
          className={
            size === "strip"
              ? "flex items-end gap-2 *:first:flex-1"
              : "flex flex-wrap items-end gap-4 *:not-[button]:flex-[1_1_13em] low:gap-2"
          }
        >
          {serial && (
            <div className={clsx("min-w-0", isPage && "basis-full!")}>
              <Field
                component={size === "strip" ? { ...serial, placeholder: title } : serial}
                control={form.control}
                look={size === "strip" ? "hidden" : "identity"}
              />
            </div>
          )}
          {size !== "strip" &&
            others
              .filter(({ locked }) => !locked)
              .map((input) => <Field key={input.key} component={input} control={form.control} look="identity" />)}
          {size === "strip" && (
            <Button
              aria-label={t("allFields")}
              icon={Ellipsis}
              className="size-(--op-target) shrink-0 low:size-16"
              onClick={request.onHeldUp}
            />
          )}
          {onBack && (
            <Button
              icon={ArrowLeft}
              className="h-(--op-target) px-4 text-lg low:h-16"
              onClick={() => {
                clear();
                onBack();
              }}
            >
              {t("back")}
            </Button>
          )}
          {isSecondary && (
            <Button type="submit" className="h-(--op-target) px-4 text-lg low:h-16">
              {t("start")}
            </Button>
          )}
        </div>
        {isPage && <LockedFields inputs={others.filter(({ locked }) => locked)} />}
      </div>
    </form>
  );
}

/** Facts that the procedure fixes, which need no box. */
function LockedFields({ inputs }: { inputs: Component[] }) {
  const { local } = useWording();
  return (
    <p className="flex flex-wrap gap-x-6 text-lg text-op-muted empty:hidden low:text-base">
      {inputs.map(({ key, label, default_value }) => (
        <span key={key}>
          {local(label)} <span className="op-code font-semibold text-op-ink">{String(default_value ?? "")}</span>
        </span>
      ))}
    </p>
  );
}
