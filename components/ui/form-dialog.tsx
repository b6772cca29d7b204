"use client";

import { type ReactNode, useState } from "react";
import type { FieldValues } from "react-hook-form";
import { Dialog, DialogActions, type DialogProps } from "./dialog.tsx";
import { TextField } from "./fields.tsx";
import { Form, type FormProps, SubmitButton } from "./form.tsx";

type FormDialogProps<Values extends FieldValues, Result> = Pick<
  DialogProps,
  "title" | "description" | "trigger" | "wide"
> &
  Omit<FormProps<Values, Result>, "onDone"> & {
    submitLabel: string;
    danger?: boolean;
    /** Keeps the dialog open to show something that is given only once, such as a key. */
    reveal?: (result: Result) => ReactNode;
  };

/** A button that opens a form, which closes once the server has accepted it. */
export function FormDialog<Values extends FieldValues, Result>(props: FormDialogProps<Values, Result>) {
  const { title, description, trigger, wide, submitLabel, danger, reveal, children, ...form } = props;
  const [open, setOpen] = useState(false);
  const [revealed, setRevealed] = useState<ReactNode>();

  function onOpenChange(next: boolean) {
    setOpen(next);
    setRevealed(undefined);
  }

  return (
    <Dialog {...{ title, trigger, wide, open, onOpenChange }} description={revealed ? undefined : description}>
      {revealed ? (
        <div className="flex flex-col gap-3">
          {revealed}
          <DialogActions closeLabel="Done" />
        </div>
      ) : (
        <Form {...form} onDone={(result) => (reveal ? setRevealed(reveal(result)) : setOpen(false))}>
          {children}
          <DialogActions>
            <SubmitButton variant={danger ? "danger" : "primary"}>{submitLabel}</SubmitButton>
          </DialogActions>
        </Form>
      )}
    </Dialog>
  );
}

interface ConfirmDialogProps<Result> extends Pick<DialogProps, "title" | "description" | "trigger"> {
  confirmLabel: string;
  action: () => Promise<Result>;
  /** True unless told: most things worth confirming cannot be undone. */
  danger?: boolean;
  /** A name that has to be typed first, where much would be lost. */
  typeToConfirm?: string;
  done?: string;
  goTo?: (result: Result) => string;
  reveal?: (result: Result) => ReactNode;
  children?: ReactNode;
}

export function ConfirmDialog<Result>(props: ConfirmDialogProps<Result>) {
  const { confirmLabel, action, danger = true, typeToConfirm, children, ...dialog } = props;
  return (
    <FormDialog {...dialog} danger={danger} submitLabel={confirmLabel} defaults={{ confirmation: "" }} submit={action}>
      {children}
      {typeToConfirm && (
        <TextField
          name="confirmation"
          label={`Type ${typeToConfirm} to confirm`}
          validate={(typed) => (typed.trim() === typeToConfirm.trim() ? undefined : "That does not match.")}
        />
      )}
    </FormDialog>
  );
}
