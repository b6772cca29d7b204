import { Minus, Plus } from "lucide-react";
import type { CSSProperties, ReactNode } from "react";
import { parseTypedNumber } from "../../../core/prompts/answers.ts";
import { Button } from "../controls/button.tsx";
import { fractionOf } from "../controls/progress-bar.tsx";
import { useWording } from "../text/wording.ts";
import { EntryBox } from "./entry-box.tsx";
import type { FieldProps } from "./field-props.ts";
import { stepped } from "./stepping.ts";

const ARROWS: Record<string, 1 | -1> = { ArrowUp: 1, ArrowDown: -1 };

function useStep({ component, field }: FieldProps): (direction: 1 | -1) => void {
  const { decimal } = useWording();
  return (direction) => field.onChange(decimal(stepped(component, parseTypedNumber(field.value), direction)));
}

/** Less and more, around a control. The arrow keys do the same, so Tab passes them by. */
function Stepper({ children, ...props }: FieldProps & { children: ReactNode }) {
  const { t } = useWording();
  const step = useStep(props);
  const button = {
    tabIndex: -1,
    disabled: props.disabled,
    onMouseDown: (event: { preventDefault(): void }) => event.preventDefault(),
    className: "min-h-(--op-target) w-(--op-target) shrink-0 text-xl low:min-h-16 @max-[24em]/panel:flex-1",
  };
  return (
    <div className="flex gap-2 @max-[24em]/panel:flex-wrap">
      <Button {...button} aria-label={t("less")} icon={Minus} onClick={() => step(-1)} />
      <div className="flex min-w-0 flex-1 @max-[24em]/panel:order-first @max-[24em]/panel:basis-full">{children}</div>
      <Button {...button} aria-label={t("more")} icon={Plus} onClick={() => step(1)} />
    </div>
  );
}

export function NumberField(props: FieldProps) {
  const { component, field, aria, disabled } = props;
  const { t, local, decimal } = useWording();
  const step = useStep(props);
  const { min, max } = component;
  const suffix = local(component.suffix);
  return (
    <>
      <Stepper {...props}>
        <EntryBox
          {...aria}
          ref={field.ref}
          keypad="number"
          aria-required={component.required}
          disabled={disabled}
          value={String(field.value)}
          onChange={field.onChange}
          onKeyDown={(event) => {
            const direction = ARROWS[event.key];
            if (!direction) return;
            event.preventDefault();
            step(direction);
          }}
          placeholder={local(component.placeholder)}
          prefix={local(component.prefix)}
          suffix={suffix}
        />
      </Stepper>
      {min !== undefined && max !== undefined && (
        <p className="text-center text-op-muted">
          {t("range", { min: decimal(min), max: decimal(max) })} {suffix}
        </p>
      )}
    </>
  );
}

export function SliderField(props: FieldProps) {
  const { component, field, aria, disabled } = props;
  const { local, decimal } = useWording();
  const { min = 0, max = 100, step = 1 } = component;
  const value = parseTypedNumber(field.value);
  const look = {
    "--op-filled": `${fractionOf(value ?? min, min, max) * 100}%`,
    "--op-thumb": value === undefined ? "var(--color-op-edge)" : "var(--color-op-action)",
  };
  return (
    <div>
      <Stepper {...props}>
        <input
          {...aria}
          ref={field.ref}
          type="range"
          {...{ min, max, step, disabled }}
          value={value ?? min}
          onChange={(event) => field.onChange(event.target.value)}
          // Choosing the lower end, where the handle starts, changes nothing that the browser would report.
          onClick={(event) => field.onChange(event.currentTarget.value)}
          className="op-slider mx-2 w-full"
          style={look as CSSProperties}
        />
      </Stepper>
      <div className="flex items-baseline justify-between text-lg text-op-muted tabular-nums @min-[24em]/panel:px-[calc(var(--op-target)+var(--op-unit))]">
        <span>{decimal(min)}</span>
        <span className="font-semibold text-3xl text-op-ink">
          {value === undefined
            ? "–"
            : [local(component.prefix), decimal(value), local(component.suffix)].join(" ").trim()}
        </span>
        <span>{decimal(max)}</span>
      </div>
    </div>
  );
}
