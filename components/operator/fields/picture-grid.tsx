import { clsx } from "clsx";
import { cssHeight, cssWidth, Picture, ratioOf } from "../displays/picture.tsx";
import { useWording } from "../text/wording.ts";
import { Choice, ChoiceGroup, optionInput } from "./choice.tsx";
import type { FieldProps } from "./field-props.ts";

export function PictureGrid(props: FieldProps) {
  const { local } = useWording();
  const { options = [], aspect = "square", fit = "contain", width, height } = props.component;
  const columns = props.component.columns ?? (options.length <= 4 ? 2 : options.length <= 9 ? 3 : 4);
  const rows = Math.ceil(options.length / columns);
  const ratio = ratioOf(aspect);
  // With the label beside the picture, two rows of two still fit a wide panel.
  const isLabelBeside = columns <= 2 && rows > 1;
  // Unless the procedure gives a size, pictures shrink until every choice is in view.
  const room = `max(var(--op-target), (100cqh - var(--op-unit) * 6) / ${rows} - var(--op-unit) * var(--op-card-rest))`;
  const fitted = ratio ? { maxWidth: `calc(${room} * ${ratio})` } : { maxHeight: room };
  const style = {
    width: cssWidth(width) ?? "100%",
    height: cssHeight(height),
    aspectRatio: ratio,
    objectFit: fit,
    ...(width || height ? { maxWidth: "100%" } : fitted),
  };
  return (
    <ChoiceGroup of={props} style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}>
      {options.map((option, index) => (
        <Choice
          key={option.value}
          input={optionInput(props, option, index)}
          label={local(option.label)}
          picture={option.image && <Picture source={option.image} alt="" style={style} />}
          className={clsx(
            "min-h-(--op-target) flex-col p-2.5  [--op-card-rest:4.8]",
            isLabelBeside &&
              "wide-panel:flex-row wide-panel:items-center wide-panel:[--op-card-rest:2] wide-panel:*:last:min-w-[45%]",
          )}
        />
      ))}
    </ChoiceGroup>
  );
}
