import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { useWording } from "../text/wording.ts";
import { chosenValues, isMultiple } from "./choice.tsx";
import { ChoiceList } from "./choice-list.tsx";
import type { FieldProps } from "./field-props.ts";

/** The list opens in place. A native one has rows too small for a glove, and a scan's letters would change it. */
export function Dropdown(props: FieldProps) {
  const { component, field, aria, disabled } = props;
  const { t, local } = useWording();
  const [open, setOpen] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (open) box.current?.closest("[data-field]")?.scrollIntoView({ block: "nearest" });
  }, [open]);

  const chosen = (component.options ?? []).filter(({ value }) => chosenValues(props).includes(value));
  const close = (): void => {
    setOpen(false);
    box.current?.querySelector("button")?.focus();
  };
  return (
    <div ref={box} className="flex flex-col gap-3">
      <button
        {...aria}
        ref={field.ref}
        type="button"
        role="combobox"
        aria-haspopup="dialog"
        aria-expanded={open}
        aria-controls={`${aria.id}-list`}
        disabled={disabled}
        onClick={() => setOpen(!open)}
        className="flex min-h-(--op-target) items-center gap-3 rounded-xl border-2 border-op-edge bg-op-panel px-4 py-2 text-start text-xl aria-invalid:border-op-fail"
      >
        <span className={clsx("wrap-anywhere flex-1", chosen.length > 0 ? "font-medium" : "text-op-muted")}>
          {chosen.map(({ label }) => local(label)).join(", ") || (local(component.placeholder) ?? t("select"))}
        </span>
        <ChevronDown aria-hidden className={clsx("size-8 shrink-0", open && "rotate-180")} />
      </button>
      <div
        id={`${aria.id}-list`}
        role="dialog"
        aria-labelledby={aria["aria-labelledby"]}
        hidden={!open}
        className="rounded-xl bg-op-canvas p-3"
        // Arrow keys click too, with a count of 0, and must leave the list open.
        onClick={(event) => event.detail > 0 && !isMultiple(props) && close()}
        onKeyDown={(event) => {
          if (event.key !== "Escape" && event.key !== "Enter") return;
          event.preventDefault();
          event.stopPropagation();
          close();
        }}
      >
        <ChoiceList {...props} field={{ ...field, ref: () => {} }} aria={{ ...aria, id: `${aria.id}-options` }} />
      </div>
    </div>
  );
}
