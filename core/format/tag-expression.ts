import { JiglineError } from "../errors/error.ts";

export type TagTest = (tags: readonly string[]) => boolean;

const MOST_WORDS = 500;
const RESERVED = ["and", "or", "not", "(", ")", ","];

/** Compiles `rf and not (slow or manual)`. `not` binds tightest, then `and`. A comma is `or`. */
export function parseTagExpression(expression: string): TagTest {
  const words = expression.match(/[(),]|[^\s(),]+/g) ?? [];
  let next = 0;
  const take = (word: string) => words[next]?.toLowerCase() === word && ++next > 0;

  function refuse(problem: string): never {
    const suggestion = 'Join tags with and, or, not and brackets: "rf and not slow".';
    throw new JiglineError("invalid_argument", `The tag expression ${problem}.`, { argument: "--tags", suggestion });
  }

  function expected(what: string): never {
    return refuse(`"${expression}" needs ${what} ${next < words.length ? `before "${words[next]}"` : "at its end"}`);
  }

  function operand(): TagTest {
    if (take("not")) {
      const negated = operand();
      return (tags) => !negated(tags);
    }
    if (take("(")) {
      const inner = anyOf();
      return take(")") ? inner : expected('")"');
    }
    const tag = words[next];
    if (tag === undefined || RESERVED.includes(tag.toLowerCase())) return expected("a tag");
    next += 1;
    return (tags) => tags.includes(tag);
  }

  function allOf(): TagTest {
    const tests = [operand()];
    while (take("and")) tests.push(operand());
    return (tags) => tests.every((test) => test(tags));
  }

  function anyOf(): TagTest {
    const tests = [allOf()];
    while (take("or") || take(",")) tests.push(allOf());
    return (tags) => tests.some((test) => test(tags));
  }

  if (words.length > MOST_WORDS) refuse(`has more than ${MOST_WORDS} words`);
  const test = anyOf();
  return next < words.length ? expected('"and" or "or"') : test;
}
