import { clsx } from "clsx";
import { LoaderCircle, Pencil, Plus } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { type LinkProps, PlainLink } from "./link.tsx";

const VARIANTS = {
  primary: "bg-accent-solid text-white shadow-xs hover:brightness-95",
  secondary: "border border-line-strong bg-surface text-ink shadow-xs hover:bg-subtle",
  ghost: "text-muted hover:bg-subtle hover:text-ink",
  danger: "bg-fail-solid text-white shadow-xs hover:brightness-95",
};

const SIZES = { normal: "h-8 px-3", small: "h-7 px-2 text-xs", icon: "size-7" };

export interface ButtonLook {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
}

export function buttonClass({ variant = "secondary", size = "normal" }: ButtonLook = {}, extra?: string): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md font-medium",
    "disabled:pointer-events-none disabled:opacity-50 [&_svg]:size-3.5 [&_svg]:shrink-0",
    VARIANTS[variant],
    SIZES[size],
    extra,
  );
}

type ButtonProps = ComponentProps<"button"> & ButtonLook & { pending?: boolean };

export function Button({ variant, size, pending, disabled, className, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      disabled={disabled || pending}
      className={buttonClass({ variant, size }, className)}
      {...props}
    >
      {pending && <LoaderCircle className="animate-spin" />}
      {children}
    </button>
  );
}

/** A button that shows only an icon; `label` is its name and its tooltip. */
export function IconButton({ label, ...props }: ButtonProps & { label: string; children: ReactNode }) {
  return <Button variant="ghost" size="icon" aria-label={label} title={label} {...props} />;
}

/** Opens the form that makes something, as in "New part". */
export function AddButton({ children, ...props }: ButtonProps) {
  return (
    <Button variant="primary" {...props}>
      <Plus /> {children}
    </Button>
  );
}

export function EditButton({ children, ...props }: ButtonProps) {
  return (
    <Button {...props}>
      <Pencil /> {children}
    </Button>
  );
}

export function ButtonLink({ variant, size, className, ...props }: LinkProps & ButtonLook) {
  return <PlainLink className={buttonClass({ variant, size }, className)} {...props} />;
}

/** A link to something that the API serves, which the router must leave to the browser. */
export function DownloadLink({ variant, size, className, ...props }: ComponentProps<"a"> & ButtonLook) {
  return <a download className={buttonClass({ variant, size }, className)} {...props} />;
}
