import { clsx } from "clsx";
import { useWording } from "../text/wording.ts";
import { Choice, ChoiceGroup, optionInput } from "./choice.tsx";
import type { FieldProps } from "./field-props.ts";

export function ChoiceList(props: FieldProps) {
  const { local } = useWording();
  const { options = [] } = props.component;
  // Two choices are most often pass and fail, which are kept large and far apart.
  const isPair = options.length <= 2;
  return (
    <ChoiceGroup
      of={props}
      className={clsx(isPair && "gap-6! low:gap-4!", options.length > 3 && "@min-[30em]/panel:grid-cols-2")}
    >
      {options.map((option, index) => (
        <Choice
          key={option.value}
          input={optionInput(props, option, index)}
          label={local(option.label)}
          className={clsx("px-4 py-2", isPair ? "min-h-(--op-main-target) text-2xl!" : "min-h-(--op-target)")}
        />
      ))}
    </ChoiceGroup>
  );
}
