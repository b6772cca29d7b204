import { clsx } from "clsx";
import { Keyboard } from "lucide-react";
import { type ComponentProps, type Ref, useEffect, useImperativeHandle, useRef } from "react";
import type { TextField } from "../keys/edit-field.ts";
import { useDock } from "../keys/keyboard-dock.tsx";
import { useWording } from "../text/wording.ts";

interface EntryBoxProps extends Omit<ComponentProps<"input">, "ref" | "prefix" | "onChange" | "type"> {
  ref?: Ref<TextField>;
  onChange(text: string): void;
  keypad: "text" | "number";
  prefix?: string | undefined;
  suffix?: string | undefined;
  /** Makes it a textarea. */
  rows?: number | undefined;
  secret?: boolean;
}

/** A box for text or a number, which calls up the on-screen keyboard. */
export function EntryBox({ ref, onChange, keypad, prefix, suffix, rows, secret, className, ...props }: EntryBoxProps) {
  const { t } = useWording();
  const dock = useDock();
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  useImperativeHandle(ref, () => input.current as TextField);
  useEffect(() => {
    const field = input.current;
    return () => void (field && dock.leave(field));
  }, [dock]);

  const openKeys = (): void => {
    input.current?.focus();
    if (input.current) dock.open(input.current);
  };
  // Text may well come from the scanner, so its keyboard waits for a touch. A number has to be typed.
  const opensOnFocus = () =>
    dock.mode === "always" || (keypad === "number" && matchMedia("(any-pointer: coarse)").matches);
  const Tag = rows === undefined ? "input" : "textarea";
  const shared = {
    ...(props as ComponentProps<"input"> & ComponentProps<"textarea">),
    ...(rows === undefined ? { type: secret ? "password" : "text" } : { rows }),
  };
  const affix = "shrink-0 whitespace-pre font-medium text-op-muted";
  return (
    <div
      className={clsx(
        "flex min-h-(--op-target) min-w-0 flex-1 items-center gap-2 rounded-xl border-2 border-op-edge bg-op-panel ps-4 low:min-h-16",
        "focus-within:border-op-action focus-within:ring-2 focus-within:ring-op-action focus-within:ring-inset has-disabled:border-op-line has-disabled:bg-op-soft has-aria-invalid:border-op-fail has-aria-invalid:ring-op-fail",
        rows === undefined ? "text-2xl tall:low:text-xl" : "text-xl",
        className,
      )}
    >
      {prefix && <span className={affix}>{prefix}</span>}
      <Tag
        {...shared}
        ref={input}
        data-keypad={keypad}
        inputMode={dock.mode !== "never" ? "none" : keypad === "number" ? "decimal" : "text"}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        className={clsx(
          "w-0 flex-1 select-text resize-none self-stretch text-ellipsis bg-transparent outline-none! placeholder:font-normal placeholder:text-op-hint",
          rows === undefined ? "op-code font-medium" : "py-3",
        )}
        onChange={(event: { target: TextField }) => onChange(event.target.value)}
        onFocus={() => opensOnFocus() && openKeys()}
        onClick={(event: { nativeEvent: MouseEvent }) => isTouch(event.nativeEvent) && openKeys()}
        onBlur={(event: { target: TextField }) => dock.leaveSoon(event.target)}
      />
      {suffix && <span className={affix}>{suffix}</span>}
      {dock.mode === "never" || props.disabled ? (
        <span className="w-3" />
      ) : (
        <button
          type="button"
          tabIndex={-1}
          aria-label={t("keyboard")}
          className="grid w-14 shrink-0 place-items-center self-stretch text-op-muted"
          onMouseDown={(event) => event.preventDefault()}
          onClick={openKeys}
        >
          <Keyboard aria-hidden className="size-6" />
        </button>
      )}
    </div>
  );
}

function isTouch(event: MouseEvent): boolean {
  return event instanceof PointerEvent && (event.pointerType === "touch" || event.pointerType === "pen");
}
