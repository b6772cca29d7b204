import { type ReactNode, useEffect, useId } from "react";
import { useController, useForm } from "react-hook-form";
import { Button } from "../controls/button.tsx";
import { EntryBox } from "../fields/entry-box.tsx";

interface CodeEntryProps {
  label: string;
  action: string;
  secret?: boolean;
  /** Resolves to why the code was refused, if it was. */
  check(code: string): Promise<string | undefined>;
  /** Beside the submit button. */
  children?: ReactNode;
}

/** Asks for a PIN or a pairing code. */
export function CodeEntry({ label, action, secret = false, check, children }: CodeEntryProps) {
  const id = useId();
  const form = useForm({ defaultValues: { code: "" } });
  const { field, fieldState } = useController({ control: form.control, name: "code", rules: { required: true } });
  useEffect(() => form.setFocus("code"), [form]);
  const submit = form.handleSubmit(async ({ code }) => {
    const refusal = await check(code);
    form.resetField("code");
    if (refusal) form.setError("code", { message: refusal }, { shouldFocus: true });
  });
  return (
    <form onSubmit={submit} className="m-auto flex w-full max-w-120 flex-col gap-3">
      <label htmlFor={id} className="font-semibold text-2xl low:text-xl">
        {label}
      </label>
      <p role="alert" className="font-semibold text-lg text-op-fail empty:hidden">
        {fieldState.error?.message}
      </p>
      <EntryBox
        id={id}
        ref={field.ref}
        keypad="number"
        secret={secret}
        value={field.value}
        onChange={field.onChange}
        aria-invalid={fieldState.invalid}
      />
      <div className="flex gap-3">
        {children}
        <Button type="submit" tone="primary" className="min-h-(--op-target) flex-1 px-2 text-xl low:text-lg">
          {action}
        </Button>
      </div>
    </form>
  );
}
