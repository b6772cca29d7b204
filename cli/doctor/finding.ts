import { z } from "zod";

export const findingSchema = z.object({
  check: z.string(),
  status: z.enum(["ok", "warning", "problem"]),
  message: z.string(),
  suggestion: z.string().optional().describe("How to mend it"),
});
export type Finding = z.output<typeof findingSchema>;

export function ok(check: string, message: string): Finding {
  return { check, status: "ok", message };
}

export function warning(check: string, message: string, suggestion: string): Finding {
  return { check, status: "warning", message, suggestion };
}

export function problem(check: string, message: string, suggestion: string): Finding {
  return { check, status: "problem", message, suggestion };
}
