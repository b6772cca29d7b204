import { useWording } from "../text/wording.ts";
import { EntryBox } from "./entry-box.tsx";
import type { FieldProps } from "./field-props.ts";

const DEFAULT_ROWS = 3;

/** There is no `maxLength`: it would cut a long scan short without a word, and the cut value could pass. */
export function TextField({ component, field, aria, disabled }: FieldProps) {
  const { local } = useWording();
  return (
    <EntryBox
      {...aria}
      ref={field.ref}
      keypad="text"
      aria-required={component.required}
      disabled={disabled}
      value={String(field.value)}
      onChange={field.onChange}
      placeholder={local(component.placeholder)}
      prefix={local(component.prefix)}
      suffix={local(component.suffix)}
      rows={component.type === "textarea" ? (component.rows ?? DEFAULT_ROWS) : undefined}
    />
  );
}
