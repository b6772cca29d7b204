import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import type { Filtered } from "@/components/ui/list-card.tsx";
import { withQuery } from "@/components/ui/paths.ts";
import type { Viewer } from "@/components/ui/viewer.tsx";
import {
  type InputOf,
  mayCall,
  OPERATION_NAMES,
  OPERATIONS,
  type OperationName,
  type OutputOf,
} from "@/core/api/table.ts";
import { isJiglineError } from "@/core/errors/error.ts";
import { bridge } from "@/server/api/bridge.ts";
import { inputFromQuery } from "@/server/api/query.ts";

/** What Next hands to a page whose path has the segments `Key`. */
export interface PageInput<Key extends string = never> {
  params: Promise<Record<Key, string>>;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

const NOT_FILTERS = new Set(["sort_by", "sort_order", "limit"]);

/** Calls an operation in this process, as the person who asked for the page. A refusal is thrown. */
export async function callOperation<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  return bridge().call(name, input, await headers());
}

/** Answers a refusal with the page that explains it. */
async function leaveFor(error: unknown): Promise<never> {
  if (isJiglineError(error, "unauthenticated"))
    redirect(withQuery("/sign-in", { next: (await headers()).get("x-jigline-path") }));
  if (isJiglineError(error, "forbidden")) redirect("/no-access");
  // What is invalid here came from the path, and a malformed id names nothing.
  if (isJiglineError(error, "not_found") || isJiglineError(error, "invalid_argument")) notFound();
  throw error;
}

/** A page's data. A refusal leads to the sign-in, no-access or not-found page. */
export function read<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  return callOperation(name, input).catch(leaveFor);
}

/** As `read`, with the URL's query as the input and `fixed` over it. A bad filter comes back as a `refusal` to show. */
export async function readFiltered<Name extends OperationName>(
  name: Name,
  searchParams: PageInput["searchParams"],
  fixed?: Partial<InputOf<Name>>,
): Promise<Filtered<OutputOf<Name>>> {
  const query = new URLSearchParams(withQuery("", await searchParams));
  try {
    const input = inputFromQuery(OPERATIONS[name], query);
    const answer = await callOperation(name, { ...input, ...fixed } as InputOf<Name>);
    return { answer, filtered: Object.keys(input).some((key) => !NOT_FILTERS.has(key)) };
  } catch (error) {
    if (isJiglineError(error, "invalid_argument") || isJiglineError(error, "too_large"))
      return { refusal: error.toJSON(), filtered: true };
    return leaveFor(error);
  }
}

export const readViewer = cache(async (): Promise<Viewer> => {
  const { user, site } = await read("account.get", {});
  const allowed = OPERATION_NAMES.filter((name) => mayCall(user.role, name));
  return { user, siteName: site.name, timeZone: site.time_zone, allowed };
});

/** For a page that is only a form: turns away the roles that could not submit it. */
export async function requireAccess(name: OperationName): Promise<void> {
  if (!(await readViewer()).allowed.includes(name)) redirect("/no-access");
}
