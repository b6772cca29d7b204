"use client";

import { api } from "../ui/api.ts";
import { TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";
import { PasswordFields } from "./password-fields.tsx";

export function NameForm({ name }: { name: string }) {
  return (
    <Form defaults={{ name }} submit={(values) => api.account.update(values)} done="Name saved">
      <TextField name="name" label="Name" autoComplete="name" required />
      <SubmitButton className="self-start">Save</SubmitButton>
    </Form>
  );
}

export function PasswordForm({ hasPassword }: { hasPassword: boolean }) {
  const defaults = { current_password: "", new_password: "", repeated: "" };
  const change = ({ current_password, new_password }: typeof defaults) =>
    api.account.change_password({ current_password: current_password || undefined, new_password });
  return (
    <Form defaults={defaults} submit={change} done="Password changed" onDone={(_, form) => form.reset()}>
      {hasPassword && (
        <TextField
          name="current_password"
          label="Current password"
          type="password"
          autoComplete="current-password"
          required
        />
      )}
      <PasswordFields name="new_password" label="New password" />
      <SubmitButton className="self-start">{hasPassword ? "Change password" : "Set password"}</SubmitButton>
    </Form>
  );
}
