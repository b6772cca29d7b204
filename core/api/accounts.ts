import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId, nothing } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ANYONE, orStations, PEOPLE, READERS, ROLES } from "./rules.ts";
import { siteSettings } from "./site.ts";

export const email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@]+@[^\s@]+$/);
export const password = z.string().min(8).max(128);
const personName = field.text(100);
const role = z.enum(ROLES);
const token = z.string().min(1).max(200);

export const userOutput = field.person.extend({
  image: z.string().nullable(),
  role,
  banned: z.boolean().describe("Deactivated: cannot sign in, and no key of theirs works."),
  created_at: z.string(),
});
export type UserOutput = z.output<typeof userOutput>;

const signedIn = z.object({ user: userOutput });
const link = z.object({ url: z.string().describe("Works once. It is not shown again."), expires_at: z.string() });

export const accountOperations = {
  "account.get": defineOperation({
    method: "GET",
    path: "/v2/account",
    summary: "Get the caller's own account, with the site's name and time zone.",
    allow: PEOPLE,
    input: nothing,
    output: z.object({ user: userOutput, has_password: z.boolean(), site: siteSettings }),
  }),
  "account.whoami": defineOperation({
    method: "GET",
    path: "/v2/whoami",
    summary: "Find which person or station a key stands for.",
    allow: orStations(PEOPLE),
    input: nothing,
    output: z.object({
      type: z.enum(["user", "station"]),
      user: field.person.nullable(),
      station: field.named.nullable(),
      organization: field.named.extend({ slug: z.string() }).describe("The site. Its id is nil."),
    }),
  }),
  "account.update": defineOperation({
    method: "PATCH",
    path: "/v2/account",
    summary: "Change your name.",
    allow: PEOPLE,
    input: z.object({ name: personName }),
    output: justId,
  }),
  "account.change_password": defineOperation({
    method: "POST",
    path: "/v2/account/password",
    summary: "Change your password, which signs you out everywhere else.",
    allow: PEOPLE,
    input: z.object({
      current_password: z.string().max(128).optional().describe("Needed unless the account has none yet."),
      new_password: password,
    }),
    output: justId,
  }),
  "account.sign_in": defineOperation({
    method: "POST",
    path: "/v2/account/sign-in",
    summary: "Sign in with a password. The answer sets the session cookie.",
    allow: ANYONE,
    input: z.object({ email, password: z.string().min(1).max(128) }),
    output: signedIn,
  }),
  "account.sign_out": defineOperation({
    method: "POST",
    path: "/v2/account/sign-out",
    summary: "End this session.",
    allow: PEOPLE,
    input: nothing,
    output: nothing,
  }),
  "account.sign_in_by_link": defineOperation({
    method: "GET",
    path: "/v2/account/sign-in-link",
    summary: "Sign in with a one-time link, and be sent on to the dashboard.",
    allow: ANYONE,
    input: z.object({ token }),
    output: { contentType: "text/plain" },
  }),
  "account.inspect_link": defineOperation({
    method: "POST",
    path: "/v2/account/links/inspect",
    summary: "Find what a set-up, invitation or password link is for, without using it up.",
    allow: ANYONE,
    input: z.object({ token }),
    output: z.object({
      purpose: z.enum(["setup", "invitation", "password_reset"]),
      email: z.string().nullable(),
      role,
      site_name: z.string(),
    }),
  }),
  "account.accept_link": defineOperation({
    method: "POST",
    path: "/v2/account/links/accept",
    summary: "Choose a password through a set-up, invitation or password link, and sign in.",
    allow: ANYONE,
    input: z.object({
      token,
      password,
      name: personName.optional(),
      email: email.optional().describe("For set-up only."),
    }),
    output: signedIn,
  }),
  "users.list": defineOperation({
    method: "GET",
    path: "/v2/users",
    summary: "List people. A station is shown only those who created its procedures.",
    allow: orStations(READERS),
    input: z.object({ current: z.boolean().default(false).describe("Only the caller.") }),
    output: z.array(userOutput),
  }),
  "users.get_current": defineOperation({
    method: "GET",
    path: "/v2/users/current",
    summary: "Get the person whose key or session this is.",
    allow: PEOPLE,
    input: nothing,
    output: userOutput,
  }),
  "users.update": defineOperation({
    method: "PATCH",
    path: "/v2/users/{id}",
    summary: "Change a person's name or role, or deactivate them. One active admin must remain.",
    allow: ADMINS,
    input: z.object({ id, name: personName.optional(), role: role.optional(), banned: z.boolean().optional() }),
    output: justId,
  }),
  "users.reset_password": defineOperation({
    method: "POST",
    path: "/v2/users/{id}/password-link",
    summary: "Make a link with which a person chooses a new password.",
    allow: ADMINS,
    input: justId,
    output: link,
  }),
  "invitations.create": defineOperation({
    method: "POST",
    path: "/v2/invitations",
    summary: "Invite a person. Jigline sends no email: pass the link on yourself.",
    allow: ADMINS,
    input: z.object({ email, role }),
    output: link.extend({ id }),
  }),
  "invitations.list": defineOperation({
    method: "GET",
    path: "/v2/invitations",
    summary: "List open invitations.",
    allow: ADMINS,
    input: nothing,
    output: z.object({
      data: z.array(z.object({ id, email: z.string(), role, created_at: z.string(), expires_at: z.string() })),
    }),
  }),
  "invitations.delete": defineOperation({
    method: "DELETE",
    path: "/v2/invitations/{id}",
    summary: "Withdraw an invitation.",
    allow: ADMINS,
    input: justId,
    output: justId,
  }),
};
