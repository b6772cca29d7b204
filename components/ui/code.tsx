import type { ReactNode } from "react";

export function Code({ children }: { children: ReactNode }) {
  return <code className="wrap-anywhere rounded bg-subtle px-1 py-0.5 font-mono text-ink text-xs">{children}</code>;
}

/** Preformatted text, such as a trace or JSON. It wraps, so nothing is out of sight. */
export function CodeBlock({ children }: { children: ReactNode }) {
  return (
    <pre className="wrap-anywhere whitespace-pre-wrap rounded-md border bg-canvas p-3 font-mono text-xs/5">
      {children}
    </pre>
  );
}
