"use client";

import "../ui/without-eval.ts";
import { password } from "../../core/api/accounts.ts";
import { TextField } from "../ui/fields.tsx";

/** A new password, typed twice. The form needs the defaults `[name]` and `repeated`. */
export function PasswordFields({ name, label }: { name: string; label: string }) {
  return (
    <>
      <TextField
        name={name}
        label={label}
        type="password"
        autoComplete="new-password"
        required
        hint={`At least ${password.minLength} characters.`}
      />
      <TextField
        name="repeated"
        label="Type it again"
        type="password"
        autoComplete="new-password"
        validate={(typed, values) => (typed === values[name] ? undefined : "The two passwords differ.")}
      />
    </>
  );
}
