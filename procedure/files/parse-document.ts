import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isNode,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  type Pair,
  Parser,
  type YAMLError,
} from "yaml";
import type { ErrorFields, FilePosition } from "../../core/errors/error.ts";
import { type Path, type Problem, problemFields, refusal } from "../../core/format/problems.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";
import { isMergeKey, keyText, type SyntaxProblem, TOO_DEEP, TooComplex, ValueReader } from "./yaml-value.ts";

export interface ParsedDocument {
  /** Scalars such as `1.10` are `Spelled`: parse them with core/format/scalar-schemas.ts, or take `plain(value)`. */
  value: unknown;
  /** Gives a problem the line and column of its path, or of as much of its path as is written. */
  place(problem: Problem): ErrorFields;
}

const SUGGESTIONS: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BAD_INDENT: "Line up the keys of one map, and close every bracket.",
  BLOCK_AS_IMPLICIT_KEY: 'Put text that holds ": " in quotes, and line up the keys of one map.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that each key is followed by ": ".',
  BAD_DQ_ESCAPE: "Put text with backslashes in single quotes.",
  TAG_RESOLVE_FAILED: 'Put text that starts with "!" in quotes.',
  UNEXPECTED_TOKEN: 'Put text that starts with a sign, such as ">=" or "{column} V", in quotes.',
  MISSING_CHAR: "Look for an unclosed quote or bracket, or a missing colon.",
};

/** Stops at too deep a nesting while it is still cheap to. */
function* tokensOf(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > 2 * SIZE_LIMITS.nesting) throw new TooComplex(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

function compose(text: string, lines: LineCounter): { root: unknown; problems: SyntaxProblem[] } {
  // The library's own check for repeated keys is quadratic.
  const documents = [
    ...new Composer({ schema: "core", uniqueKeys: false }).compose(tokensOf(text, lines), true, text.length),
  ];
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[0] < contents.range[1]);
  const errors = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  const problems = errors.map(({ code, message, pos }): SyntaxProblem => {
    return {
      code: "invalid_file",
      offset: pos[0],
      message: `${message.slice(0, 200)}.`,
      suggestion: SUGGESTIONS[code],
    };
  });
  if (second)
    problems.push({
      code: "invalid_file",
      offset: second.range[0],
      message: "A second document starts here.",
      suggestion: "Keep one in a file.",
    });
  const oddSpace = /^ *[\u00a0\u2007\u202f\u3000]+ *(- |\w+: )/m.exec(text);
  if (oddSpace)
    problems.unshift({
      code: "invalid_file",
      offset: oddSpace.index,
      message: "This line is indented with no-break spaces.",
      suggestion: "Use plain spaces.",
    });
  return { root: first?.contents, problems };
}

function offsetOf(root: unknown, path: Path, atKey: boolean, reader: ValueReader): number {
  const resolve = (node: unknown) => (isAlias(node) ? reader.targets.get(node) : node);
  const findPair = (written: unknown, key: string): Pair | undefined => {
    const node = resolve(written);
    if (!isMap(node)) return undefined;
    const merged = node.items
      .filter((pair) => isMergeKey(pair.key))
      .flatMap(({ value }) => (isSeq(value) ? value.items : [value]));
    return (
      node.items.find((pair) => keyText(pair.key) === key) ??
      merged.map((source) => findPair(source, key)).find(Boolean)
    );
  };
  let node = root;
  let shown = root;
  for (const step of path) {
    const list = resolve(node);
    const pair = findPair(node, String(step));
    node = pair ? pair.value : isSeq(list) ? list.items[Number(step)] : undefined;
    if (!pair && !isNode(node)) break;
    // A list or a map starts on the line below its key, and an empty value has no place at all.
    const isShownAtKey = atKey || !isNode(node) || isMap(node) || isSeq(node) || node.range?.[0] === node.range?.[1];
    shown = pair && isShownAtKey ? pair.key : node;
  }
  return (shown as Node | undefined)?.range?.[0] ?? 0;
}

/** Parses YAML, and so JSON too. `name` is the file's name in messages. */
export function parseDocument(text: string, name: string): ParsedDocument {
  const lines = new LineCounter();
  const positionAt = (offset: number): FilePosition => ({
    file: name,
    line: lines.linePos(offset).line,
    column: lines.linePos(offset).col,
  });
  const refuse = (problems: SyntaxProblem[]) => {
    const onePerLine = new Map<number | undefined, ErrorFields>();
    for (const { code, message, suggestion, offset } of problems.slice(0, SIZE_LIMITS.problems)) {
      const position = positionAt(offset);
      if (!onePerLine.has(position.line)) onePerLine.set(position.line, { code, message, suggestion, position });
    }
    return refusal(problems[0]?.code ?? "invalid_file", [...onePerLine.values()]);
  };
  try {
    const { root, problems } = compose(text, lines);
    if (problems.length > 0) throw refuse(problems);
    const reader = new ValueReader();
    const value = reader.read(root);
    if (reader.problems.length > 0) throw refuse(reader.problems);
    const place = (problem: Problem) =>
      problemFields(problem, positionAt(offsetOf(root, problem.path, problem.code === "unknown_key", reader)));
    return { value, place };
  } catch (error) {
    throw error instanceof TooComplex ? refuse([error]) : error;
  }
}
