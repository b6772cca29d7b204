/** A test of a message, or a constant answer. */
export type Filter<Message> = ((message: Message) => boolean) | boolean;

type Combinator = <Message>(...filters: Filter<Message>[]) => (message: Message) => boolean;

export function passes<Message>(filter: Filter<Message>, message: Message): boolean {
  return typeof filter === "function" ? Boolean(filter(message)) : filter;
}

export const and: Combinator =
  (...filters) =>
  (message) =>
    filters.every((filter) => passes(filter, message));

export const or: Combinator =
  (...filters) =>
  (message) =>
    filters.some((filter) => passes(filter, message));

/** True when an odd number of the filters are. */
export const xor: Combinator =
  (...filters) =>
  (message) =>
    filters.filter((filter) => passes(filter, message)).length % 2 === 1;

export function not<Message>(filter: Filter<Message>): (message: Message) => boolean {
  return (message) => !passes(filter, message);
}

export const nand: Combinator = (...filters) => not(and(...filters));
export const nor: Combinator = (...filters) => not(or(...filters));
export const xnor: Combinator = (...filters) => not(xor(...filters));
