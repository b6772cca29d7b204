"use client";

import { Upload } from "lucide-react";
import { useRef } from "react";
import { Button } from "../ui/button.tsx";
import { useAction } from "../ui/use-action.ts";

interface UploadButtonProps {
  label: string;
  accept?: string;
  send: (file: File) => Promise<unknown>;
}

export function UploadButton({ label, accept, send }: UploadButtonProps) {
  const picker = useRef<HTMLInputElement>(null);
  const { run, pending } = useAction();
  return (
    <>
      <input
        ref={picker}
        type="file"
        hidden
        accept={accept}
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) run(() => send(file), `Uploaded ${file.name}`);
          // Or picking the same file again would not count as a change.
          target.value = "";
        }}
      />
      <Button size="small" pending={pending} onClick={() => picker.current?.click()}>
        <Upload /> {label}
      </Button>
    </>
  );
}
