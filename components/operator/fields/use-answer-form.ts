import { type FieldError, type UseFormReturn, useForm } from "react-hook-form";
import type { ErrorFields } from "../../../core/errors/error.ts";
import { type Answer, type Component, VALUE_KINDS } from "../../../core/format/components.ts";
import { validateAnswer } from "../../../core/prompts/answers.ts";

/** What an input holds while it is edited. A number is still text, and an input that is not set is empty text. */
export type Draft = string | boolean | string[];
export type Drafts = Record<string, Draft>;

/** The `type` of an error whose message is the station's own. Other types are answer codes, with their limit. */
export const FROM_STATION = "station";

/** A component's key may hold dots or be `constructor`, and react-hook-form would read it as a path. */
export function fieldName({ key }: Pick<Component, "key">): string {
  return `key_${key.replace(/[^a-zA-Z0-9]/g, (character) => `_${character.charCodeAt(0)}_`)}`;
}

export function draftOf({ type }: Component, value: unknown): Draft {
  if (VALUE_KINDS[type] === "choices") return [value ?? []].flat().map(String);
  return typeof value === "boolean" && type === "switch" ? value : String(value ?? "");
}

export interface AnswerForm {
  form: UseFormReturn<Drafts>;
  /** Checks the drafts with the engine's own rules, and sends them if they hold. */
  submit(): Promise<void>;
}

interface Handlers {
  send(values: Record<string, Answer>): Promise<ErrorFields | undefined>;
  /** The answers did not go through. It is given the station's refusal, unless that could be shown beside a field. */
  refused(error?: ErrorFields): void;
  /** Changes a draft before it is checked. */
  prepare?(input: Component, draft: unknown): unknown;
}

export function useAnswerForm(inputs: Component[], { send, refused, prepare }: Handlers): AnswerForm {
  const check = (input: Component, drafts: Drafts) => {
    const draft = drafts[fieldName(input)];
    return validateAnswer(input, prepare ? prepare(input, draft) : draft);
  };
  const form = useForm<Drafts>({
    defaultValues: Object.fromEntries(inputs.map((input) => [fieldName(input), draftOf(input, input.default_value)])),
    resolver: (drafts) => {
      const errors = inputs.flatMap((input): [string, FieldError][] => {
        const { problem } = check(input, drafts);
        return problem
          ? [[fieldName(input), { type: problem.code, message: String(problem.limit ?? problem.message) }]]
          : [];
      });
      return errors.length > 0 ? { values: {}, errors: Object.fromEntries(errors) } : { values: drafts, errors: {} };
    },
  });

  async function deliver(drafts: Drafts): Promise<void> {
    // An input that was emptied is sent as empty: left out, it would take its default again.
    const error = await send(Object.fromEntries(inputs.map((input) => [input.key, check(input, drafts).value ?? ""])));
    if (!error) return;
    const ofFields = error.problems?.filter(({ argument }) => inputs.some(({ key }) => key === argument)) ?? [];
    for (const { argument = "", message } of ofFields)
      form.setError(fieldName({ key: argument }), { type: FROM_STATION, message });
    refused(ofFields.length > 0 ? undefined : error);
  }

  return { form, submit: () => form.handleSubmit(deliver, () => refused())() };
}
