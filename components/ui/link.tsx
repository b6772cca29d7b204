import { clsx } from "clsx";
import NextLink from "next/link";
import type { ComponentProps } from "react";

export type LinkProps = Omit<ComponentProps<"a">, "href"> & { href: string; scroll?: boolean };

/** An unstyled link. It does not prefetch: a table of 50 rows would ask the server for 200 pages. */
export function PlainLink(props: LinkProps) {
  return <NextLink prefetch={false} {...props} />;
}

/** A name that leads to its page. Use `inline` inside a sentence, where it needs an underline to be seen. */
export function Link({ className, inline, ...props }: LinkProps & { inline?: boolean }) {
  const look = inline ? "text-accent underline" : "hover:text-accent hover:underline";
  return <PlainLink className={clsx("rounded-xs underline-offset-2", look, className)} {...props} />;
}
