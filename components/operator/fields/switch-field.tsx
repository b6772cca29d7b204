import { useWording } from "../text/wording.ts";
import { Choice, ChoiceGroup } from "./choice.tsx";
import type { FieldProps } from "./field-props.ts";

/** Two buttons and no toggle, because a toggle cannot show that it has not been answered. */
export function SwitchField(props: FieldProps) {
  const { component, field, aria, disabled } = props;
  const { t, local } = useWording();
  const { options = [] } = component;
  const listsOffFirst = /^(false|no|off|0)$/i.test(options[0]?.value ?? "");
  const [on, off] = listsOffFirst ? [options[1], options[0]] : options;
  const sides = [
    { value: true, label: local(on?.label) ?? t("yes") },
    { value: false, label: local(off?.label) ?? t("no") },
  ];
  return (
    <ChoiceGroup of={props} className="grid-cols-2 gap-6!">
      {sides.map(({ value, label }) => (
        <Choice
          key={String(value)}
          label={label}
          className="min-h-(--op-main-target) px-4 py-2 text-2xl!"
          input={{
            type: "radio",
            name: aria.id,
            ref: value ? field.ref : undefined,
            disabled,
            checked: field.value === value,
            onChange: () => field.onChange(value),
          }}
        />
      ))}
    </ChoiceGroup>
  );
}
