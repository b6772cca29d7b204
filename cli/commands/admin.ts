import { z } from "zod";
import { defineCommand } from "../command.ts";

const resetPassword = defineCommand({
  name: "admin reset-password",
  summary: "Give a person a new, random password. Run it on the server's machine, whether or not the server is up.",
  example: "jigline admin reset-password admin@example.com",
  effect: "production",
  input: z.object({ email: z.string().describe("The person's email address.") }),
  positionals: ["email"],
  output: z.object({ email: z.string(), password: z.string() }),
  async run({ email }, { dataFolder }) {
    const { optionsFromEnvironment } = await import("../../server/environment.ts");
    const { resetPasswordOffline } = await import("../../server/accounts/reset-password.ts");
    return { email, password: await resetPasswordOffline({ ...optionsFromEnvironment(), dataFolder }, email) };
  },
  print: ({ email, password }) => `The password of ${email} is now:\n${password}\nThey are signed out everywhere.`,
});

export const commands = [resetPassword];
