import type { CompletionNode, FlagWord, Word } from "./tree.ts";

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const fishQuote = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
const texts = (words: Word[]): string => words.map(({ text }) => text).join(" ");

function knownPaths(nodes: CompletionNode[]): string[] {
  return nodes.map(({ path }) => path).filter(Boolean);
}

/** One `case` arm for each flag that takes a value, matched on "path:previous word". */
function valueArms(nodes: CompletionNode[], action: (flag: FlagWord) => string): string {
  const arm = (path: string, flag: FlagWord): string =>
    `    ${quote(`${path}:${flag.text}`)}) ${action(flag)}; return ;;`;
  return nodes
    .flatMap(({ path, flags }) => flags.filter((flag) => flag.takesValue).map((flag) => arm(path, flag)))
    .join("\n");
}

/** Sets `at` to the command that the words before the cursor name. bash and zsh share this syntax. */
function findCommand(nodes: CompletionNode[], words: string): string {
  return `  for word in ${words}; do
    case "\${at:+$at }$word" in
      ${knownPaths(nodes).map(quote).join("|")}) at="\${at:+$at }$word" ;;
    esac
  done`;
}

function bash(nodes: CompletionNode[]): string {
  const offer = (words: string): string => `COMPREPLY=($(compgen -W ${quote(words)} -- "$current"))`;
  const arms = nodes.map(
    ({ path, words, flags }) =>
      `    ${quote(path)}) if [[ $current == -* ]]; then ${offer(texts(flags))}; else ${offer(texts(words))}; fi ;;`,
  );
  return `_jigline() {
  local current="\${COMP_WORDS[COMP_CWORD]}" at="" word
${findCommand(nodes, `"\${COMP_WORDS[@]:1:COMP_CWORD-1}"`)}
  case "$at:\${COMP_WORDS[COMP_CWORD-1]}" in
${valueArms(nodes, (flag) => offer(flag.choices.join(" ")))}
  esac
  case "$at" in
${arms.join("\n")}
  esac
}
complete -o default -F _jigline jigline
`;
}

function zsh(nodes: CompletionNode[]): string {
  const list = (words: Word[]): string => words.map((word) => quote(`${word.text}:${word.description}`)).join(" ");
  const arms = nodes.map(
    ({ path, words, flags, takesFiles }) =>
      `    ${quote(path)}) choices=(${list(words)}); flags=(${list(flags)})${takesFiles ? "; files=1" : ""} ;;`,
  );
  const value = ({ choices }: FlagWord): string =>
    choices.length > 0 ? `compadd -- ${choices.map(quote).join(" ")}` : "_files";
  return `#compdef jigline
_jigline() {
  local at="" files="" word
  local -a choices flags
${findCommand(nodes, `"\${(@)words[2,CURRENT-1]}"`)}
  case "$at:\${words[CURRENT-1]}" in
${valueArms(nodes, value)}
  esac
  case "$at" in
${arms.join("\n")}
  esac
  if [[ $PREFIX == -* ]]; then _describe flag flags; return; fi
  _describe command choices
  if [[ -n $files ]]; then _files; fi
}
if [[ $funcstack[1] == _jigline ]]; then _jigline "$@"; else compdef _jigline jigline; fi
`;
}

function fishValue({ takesValue, choices }: FlagWord): string {
  if (!takesValue) return "";
  return choices.length > 0 ? ` -x -a ${fishQuote(choices.join(" "))}` : " -r -F";
}

function fish(nodes: CompletionNode[]): string {
  const lines = nodes.flatMap(({ path, words, flags, takesFiles }) => {
    const start = `complete -c jigline -n ${fishQuote(`__jigline_at "${path}"`)}`;
    return [
      `${start} ${takesFiles ? "-F" : "-f"}`,
      ...words.map((word) => `${start} -a ${fishQuote(word.text)} -d ${fishQuote(word.description)}`),
      ...flags.map((flag) => `${start} -l ${flag.text.slice(2)}${fishValue(flag)} -d ${fishQuote(flag.description)}`),
    ];
  });
  return `function __jigline_at
  set -l at ""
  for word in (commandline -opc)[2..]
    set -l longer (string trim -- "$at $word")
    contains -- $longer ${knownPaths(nodes).map(fishQuote).join(" ")}; and set at $longer
  end
  test "$at" = "$argv[1]"
end
${lines.join("\n")}
`;
}

export const COMPLETION_SCRIPTS = { bash, zsh, fish };
