"use client";

import type { OutputOf } from "../../core/api/table.ts";
import { api } from "../ui/api.ts";
import { TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";
import { PasswordFields } from "./password-fields.tsx";

export function SignInForm({ next }: { next: string }) {
  return (
    <Form defaults={{ email: "", password: "" }} submit={(values) => api.account.sign_in(values)} goTo={() => next}>
      <TextField name="email" label="Email" type="email" autoComplete="username" required />
      <TextField name="password" label="Password" type="password" autoComplete="current-password" required />
      <SubmitButton>Sign in</SubmitButton>
    </Form>
  );
}

const SUBMIT_LABELS = { setup: "Create the admin", invitation: "Join", password_reset: "Set the password" };

export function LinkForm({ token, link: { purpose } }: { token: string; link: OutputOf<"account.inspect_link"> }) {
  const defaults = { name: "", email: "", password: "", repeated: "" };
  const accept = ({ name, email, password }: typeof defaults) =>
    api.account.accept_link({ token, password, name: name || undefined, email: email || undefined });
  return (
    <Form defaults={defaults} submit={accept} goTo={() => "/"}>
      {purpose !== "password_reset" && <TextField name="name" label="Your name" autoComplete="name" required />}
      {purpose === "setup" && <TextField name="email" label="Email" type="email" autoComplete="username" required />}
      <PasswordFields name="password" label="Password" />
      <SubmitButton>{SUBMIT_LABELS[purpose]}</SubmitButton>
    </Form>
  );
}
