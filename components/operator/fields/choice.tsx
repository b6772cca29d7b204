import { clsx } from "clsx";
import { Check } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { type Option, VALUE_KINDS } from "../../../core/format/components.ts";
import type { FieldProps } from "./field-props.ts";

interface ChoiceProps {
  input: ComponentProps<"input">;
  label: string | undefined;
  picture?: ReactNode;
  className?: string;
}

/** A radio button or checkbox whose whole card is the target. */
export function Choice({ input, label, picture, className }: ChoiceProps) {
  return (
    <label
      className={clsx(
        "flex min-w-0 cursor-pointer gap-3 rounded-xl border-2 border-op-edge bg-op-panel font-medium text-xl",
        "has-checked:border-op-action has-checked:bg-op-action-soft has-checked:ring-2 has-checked:ring-op-action has-checked:ring-inset has-disabled:cursor-default",
        className,
      )}
    >
      {picture}
      <span className="flex min-w-0 flex-1 items-center gap-3">
        <span className="grid size-8 shrink-0 place-items-center *:col-start-1 *:row-start-1">
          <input
            {...input}
            className={clsx(
              "peer size-full appearance-none border-2 border-op-edge bg-op-panel checked:border-op-action checked:bg-op-action",
              input.type === "radio" ? "rounded-full" : "rounded-[22%]",
            )}
          />
          <Check
            aria-hidden
            strokeWidth={3.5}
            className="pointer-events-none invisible size-5 text-white peer-checked:visible"
          />
        </span>
        <span className="wrap-anywhere min-w-0 leading-tight">{label}</span>
      </span>
    </label>
  );
}

export function isMultiple({ component }: Pick<FieldProps, "component">): boolean {
  return VALUE_KINDS[component.type] === "choices";
}

export function chosenValues({ field }: Pick<FieldProps, "field">): string[] {
  return [field.value].flat().map(String);
}

/** Binds one option to the field. The answer lists choices in the order of the options, not of the taps. */
export function optionInput(props: FieldProps, option: Option, index: number): ComponentProps<"input"> {
  const { component, field, aria, disabled } = props;
  const chosen = chosenValues(props);
  const checked = chosen.includes(option.value);
  const shared = { name: aria.id, disabled, checked, ref: index === 0 ? field.ref : undefined };
  if (!isMultiple(props)) {
    // A choice that is optional can be taken back by tapping it again.
    const onClick = () => checked && !component.required && field.onChange("");
    return { ...shared, type: "radio", onClick, onChange: () => field.onChange(option.value) };
  }
  const values = (component.options ?? []).map(({ value }) => value);
  const toggled = () => values.filter((value) => (value === option.value ? !checked : chosen.includes(value)));
  return { ...shared, type: "checkbox", onChange: () => field.onChange(toggled()) };
}

export function ChoiceGroup({ of, ...props }: { of: FieldProps } & ComponentProps<"fieldset">) {
  const { "aria-invalid": invalid, ...aria } = of.aria;
  const single = { role: "radiogroup", "aria-invalid": invalid, "aria-required": of.component.required };
  return (
    <fieldset
      {...aria}
      {...(isMultiple(of) ? {} : single)}
      {...props}
      className={clsx("grid min-w-0 gap-3", props.className)}
    />
  );
}
