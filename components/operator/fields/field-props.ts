import type { ControllerRenderProps } from "react-hook-form";
import type { Component } from "../../../core/format/components.ts";
import type { Drafts } from "./use-answer-form.ts";

/** What every kind of input is given. */
export interface FieldProps {
  component: Component;
  field: ControllerRenderProps<Drafts>;
  /** Goes on the control, or on the group of controls, that the label names. */
  aria: { id: string; "aria-labelledby": string; "aria-describedby": string | undefined; "aria-invalid": boolean };
  disabled: boolean;
}
