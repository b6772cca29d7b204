import { ArrowBigUp, Check, CornerDownLeft, Delete, Space } from "lucide-react";
import { useState } from "react";
import { useWording } from "../text/wording.ts";
import { deleteBackwards, typeInto } from "./edit-field.ts";
import { Key } from "./key.tsx";
import type { KeypadProps } from "./number-pad.tsx";

const LETTERS = ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."];
const GERMAN_LETTERS = ["1234567890", "qwertzuiop", "asdfghjkl-", "yxcvbnm."];
const SYMBOLS = ["_/\\:;,+*=#", "()[]<>@&%$", "!?\"'°äöüßñ", "áéíóú¿¡~"];

export function TextKeyboard({ field, onDone }: KeypadProps) {
  const { t, language } = useWording();
  const isProse = field instanceof HTMLTextAreaElement;
  // Codes on labels are in capitals; notes are not.
  const [capitals, setCapitals] = useState(!isProse);
  const [symbols, setSymbols] = useState(false);
  const letters = language.startsWith("de") ? GERMAN_LETTERS : LETTERS;
  const keys = (row: number) =>
    [...((symbols ? SYMBOLS : letters)[row] ?? "")].map((lower) => {
      const character = capitals && lower !== "ß" ? lower.toUpperCase() : lower;
      return (
        <Key key={lower} onClick={() => typeInto(field, character)}>
          {character}
        </Key>
      );
    });
  return (
    <div className="grid h-[min(var(--op-target)*4,46cqh)] w-full grid-cols-11 grid-rows-4 gap-1 text-xl tall:max-h-[32cqh]">
      {keys(0)}
      <Key aria-label={t("backspace")} icon={Delete} className="text-base" onClick={() => deleteBackwards(field)} />
      {keys(1)}
      <Key
        aria-label={t("symbols")}
        aria-pressed={symbols}
        tone={symbols ? "chosen" : "plain"}
        className="text-base"
        onClick={() => setSymbols(!symbols)}
      >
        #+=
      </Key>
      {keys(2)}
      {isProse && (
        <Key
          aria-label={t("newLine")}
          icon={CornerDownLeft}
          className="text-base"
          onClick={() => typeInto(field, "\n")}
        />
      )}
      <Key
        aria-label={t("done")}
        icon={Check}
        tone="chosen"
        className={isProse ? "col-start-11 row-start-4 text-base" : "row-span-2 text-base"}
        onClick={onDone}
      />
      <Key
        aria-label={t("shift")}
        aria-pressed={capitals}
        icon={ArrowBigUp}
        tone={capitals ? "chosen" : "plain"}
        className="text-base"
        onClick={() => setCapitals(!capitals)}
      />
      {keys(3)}
      <Key aria-label={t("space")} icon={Space} className="text-base" onClick={() => typeInto(field, " ")} />
    </div>
  );
}
