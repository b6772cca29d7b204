import { CircleAlert } from "lucide-react";
import { type ComponentType, useId } from "react";
import { type Control, type FieldError, useController } from "react-hook-form";
import type { Component } from "../../../core/format/components.ts";
import { Caption } from "../controls/caption.tsx";
import { useStation } from "../link/station-context.ts";
import { useWording, type Wording } from "../text/wording.ts";
import { ChoiceList } from "./choice-list.tsx";
import { Dropdown } from "./dropdown.tsx";
import type { FieldProps } from "./field-props.ts";
import { NumberField, SliderField } from "./number-fields.tsx";
import { PictureGrid } from "./picture-grid.tsx";
import { SwitchField } from "./switch-field.tsx";
import { TextField } from "./text-field.tsx";
import { type Drafts, FROM_STATION, fieldName } from "./use-answer-form.ts";

function controlFor({ type, options }: Component): ComponentType<FieldProps> {
  if (type === "text_input" || type === "textarea") return TextField;
  if (type === "number_input") return NumberField;
  if (type === "slider") return SliderField;
  if (type === "switch") return SwitchField;
  if (type === "select" || type === "multiselect") return Dropdown;
  return type.startsWith("image_") || options?.some(({ image }) => image) ? PictureGrid : ChoiceList;
}

function errorText(error: FieldError, component: Component, wording: Wording): string | undefined {
  const { type, message = "" } = error;
  if (type === FROM_STATION) return message;
  const own = type === "pattern" ? wording.local(component.pattern_message) : undefined;
  return own ?? wording.ofCode(String(type), { limit: wording.decimal(message) }) ?? message;
}

const CAPTIONS = {
  /** The only input of its prompt. */
  question: "text-3xl low:text-2xl @max-[30em]/panel:text-2xl",
  oneOfSeveral: "text-2xl low:text-xl",
  identity: "text-lg low:text-base",
  hidden: "sr-only",
};

interface InputProps {
  component: Component;
  control: Control<Drafts>;
  look: keyof typeof CAPTIONS;
}

/** One input with its label, description and error. */
export function Field({ component, control, look }: InputProps) {
  const wording = useWording();
  const { canControl } = useStation();
  const id = useId();
  const { field, fieldState } = useController({ control, name: fieldName(component) });
  const Input = controlFor(component);
  const description = look === "hidden" ? undefined : wording.local(component.description);
  const describedBy = [description && `${id}-description`, fieldState.invalid && `${id}-error`];
  const aria = {
    id,
    "aria-labelledby": `${id}-label`,
    "aria-describedby": describedBy.filter(Boolean).join(" ") || undefined,
    "aria-invalid": fieldState.invalid,
  };
  return (
    <div data-field={component.key} className="flex min-w-0 flex-col gap-2">
      <Caption
        id={id}
        label={wording.local(component.label) ?? component.key}
        note={component.required || component.locked ? undefined : wording.t("optional")}
        description={description}
        className={CAPTIONS[look]}
      />
      <p
        id={`${id}-error`}
        role="alert"
        className="flex items-center gap-2 font-semibold text-lg text-op-fail empty:hidden low:text-base"
      >
        {fieldState.error && <CircleAlert aria-hidden className="size-6 shrink-0" />}
        {fieldState.error && errorText(fieldState.error, component, wording)}
      </p>
      <Input component={component} field={field} aria={aria} disabled={!canControl || component.locked === true} />
    </div>
  );
}
