"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import {
  type DefaultValues,
  type FieldValues,
  FormProvider,
  type Path,
  type UseFormReturn,
  useForm,
  useFormState,
} from "react-hook-form";
import { describeError } from "../../core/errors/describe-error.ts";
import { errorFields } from "../../core/errors/error.ts";
import { Button, type ButtonLook } from "./button.tsx";
import { Notice } from "./notice.tsx";
import { useToast } from "./toast.tsx";

export interface FormProps<Values extends FieldValues, Result> {
  /** Name each field as the operation does, and the server's complaint about it appears under it. */
  defaults: Values;
  submit: (values: Values) => Promise<Result>;
  /** Shown as a toast once it has worked. */
  done?: string;
  /** The page to open afterwards. Without one, this page's data is read again. */
  goTo?: (result: Result, values: Values) => string;
  onDone?: (result: Result, form: UseFormReturn<Values>) => void;
  children: ReactNode;
}

export function Form<Values extends FieldValues, Result>(props: FormProps<Values, Result>) {
  const { defaults, submit, done, goTo, onDone, children } = props;
  const form = useForm<Values>({ defaultValues: defaults as DefaultValues<Values> });
  const router = useRouter();
  const toast = useToast();
  // What is typed before the script arrives would be wiped when the fields take their defaults.
  const [ready, setReady] = useState(false);
  useEffect(() => setReady(true), []);

  async function send(values: Values) {
    try {
      const result = await submit(values);
      if (done) toast({ text: done });
      onDone?.(result, form);
      if (goTo) router.push(goTo(result, values));
      router.refresh();
    } catch (error) {
      showError(form, error);
    }
  }

  const refusal = form.formState.errors.root?.message;
  return (
    <FormProvider {...form}>
      <form method="post" noValidate onSubmit={form.handleSubmit(send)}>
        <fieldset disabled={!ready} className="flex min-w-0 flex-col gap-4">
          {refusal && <Notice tone="fail">{refusal}</Notice>}
          {children}
        </fieldset>
      </form>
    </FormProvider>
  );
}

function showError<Values extends FieldValues>(form: UseFormReturn<Values>, error: unknown): void {
  const fields = errorFields(error);
  for (const problem of fields.problems?.length ? fields.problems : [fields]) {
    const name = problem.argument?.split(/[.[]/)[0];
    const onScreen = name !== undefined && Object.hasOwn(form.getValues(), name);
    form.setError(
      onScreen ? (name as Path<Values>) : "root",
      { message: describeError(problem) },
      { shouldFocus: true },
    );
  }
}

export function SubmitButton({
  variant = "primary",
  ...props
}: ButtonLook & { className?: string; children: ReactNode }) {
  const { isSubmitting } = useFormState();
  return <Button type="submit" variant={variant} pending={isSubmitting} {...props} />;
}
