import { z } from "zod";
import { type InputOf, OPERATIONS, type OperationName, type OutputOf } from "../../core/api/table.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { type Actor, authorise } from "../accounts/actor.ts";
import type { ServerContext } from "../context.ts";
import { storable } from "../database/storable.ts";
import type { Call } from "./handler.ts";
import { HANDLERS } from "./handlers.ts";

/** A run has hundreds of measurements to check, so its schema is worth compiling. The result is the same. */
const COMPILED_INPUTS: Partial<Record<OperationName, z.ZodType>> = {
  "runs.create": z.compile(OPERATIONS["runs.create"].input),
};

/** The one way to a handler. The input is read only once the rule has let the caller in. */
export async function dispatch(call: Call, name: OperationName, readInput: () => unknown): Promise<unknown> {
  const { allow, input } = OPERATIONS[name];
  authorise(call.actor, allow, name);
  const handler = HANDLERS[name] as (call: Call, input: unknown) => unknown;
  return handler(call, parseInput(COMPILED_INPUTS[name] ?? input, await readInput()));
}

/** Calls an operation in this process, with the checks that it has over HTTP. */
export function invoke<Name extends OperationName>(
  context: ServerContext,
  actor: Actor,
  name: Name,
  input: InputOf<Name>,
  circumstances: Partial<Pick<Call, "origin" | "headers" | "body">> = {},
): Promise<OutputOf<Name>> {
  const defaults = { origin: context.url, address: "", headers: new Headers(), replyHeaders: new Headers(), body: [] };
  const call = { ...defaults, ...circumstances, context, actor };
  return dispatch(call, name, () => storable(input)) as Promise<OutputOf<Name>>;
}
