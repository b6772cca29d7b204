import { Check, Delete } from "lucide-react";
import { useWording } from "../text/wording.ts";
import { deleteBackwards, replaceAll, type TextField, typeInto } from "./edit-field.ts";
import { Key } from "./key.tsx";

export interface KeypadProps {
  field: TextField;
  onDone(): void;
}

export function NumberPad({ field, onDone }: KeypadProps) {
  const { t, decimal } = useWording();
  const keys = (characters: string) =>
    [...characters].map((character) => (
      <Key key={character} onClick={() => typeInto(field, character)}>
        {character}
      </Key>
    ));
  const changeSign = () => replaceAll(field, field.value.startsWith("-") ? field.value.slice(1) : `-${field.value}`);
  return (
    <div className="grid h-full max-h-[calc(var(--op-main-target)*4)] w-[calc(var(--op-target)*4.2)] max-w-full grid-cols-4 grid-rows-4 gap-1.5 text-2xl tall:mx-auto tall:h-[min(var(--op-target)*4.2,34cqh)] tall:w-[calc(var(--op-main-target)*4.5)]">
      {keys("789")}
      <Key aria-label={t("backspace")} icon={Delete} className="text-xl" onClick={() => deleteBackwards(field)} />
      {keys("456")}
      <Key aria-label={t("clear")} onClick={() => replaceAll(field, "")}>
        C
      </Key>
      {keys("123")}
      <Key aria-label={t("done")} icon={Check} tone="chosen" className="row-span-2 text-xl" onClick={onDone} />
      <Key aria-label={t("sign")} onClick={changeSign}>
        ±
      </Key>
      {keys(`0${decimal(".")}`)}
    </div>
  );
}
