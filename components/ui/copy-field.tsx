"use client";

import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";
import { IconButton } from "./button.tsx";

/** A value to take elsewhere: a key, a link or a command. `label` names it, as in "API key". */
export function CopyField({ label, value }: { label: string; value: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);

  async function copy() {
    input.current?.select();
    // Browsers withhold the clipboard API from plain HTTP, which is how many factory networks serve this page.
    if (navigator.clipboard) await navigator.clipboard.writeText(value);
    else document.execCommand("copy");
    setCopied(true);
    setTimeout(() => setCopied(false), 2000);
  }

  return (
    <div className="flex items-center gap-1 rounded-md border bg-canvas pr-0.5">
      <input
        ref={input}
        readOnly
        aria-label={label}
        value={value}
        onFocus={(event) => event.target.select()}
        className="h-8 min-w-0 flex-1 rounded-md px-2.5 font-mono text-xs"
      />
      <IconButton label={copied ? "Copied" : "Copy"} onClick={copy}>
        {copied ? <Check className="text-pass" /> : <Copy />}
      </IconButton>
    </div>
  );
}
