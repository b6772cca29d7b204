import type { Key } from "node:readline";
import { type Component, VALUE_KINDS } from "../../core/format/components.ts";
import { addExactly } from "../../core/limits/decimal.ts";
import { parseTypedNumber } from "../../core/prompts/answers.ts";
import { isPicked, optionsOf, readTyped } from "./typed-answer.ts";

const LONGEST_ENTRY = 50_000;

/**
 * The keys that edit one input. A choice can be typed as well as picked, so a stray scan lands as text that names no
 * option, and its Enter answers nothing.
 */
export class FieldEditor {
  typed: string[] = [];
  caret = 0;
  readonly picked: Set<string>;
  /** The option under the pointer. None until an arrow is pressed, so that a bare Enter picks nothing. */
  pointer: number;
  /** The first key typed replaces the initial text, as a scan must. */
  isUntouched = true;

  constructor(
    public component: Component,
    initial: unknown,
    private readonly language: string,
  ) {
    const given = [initial ?? []].flat().map(String);
    this.picked = new Set(isPicked(component) ? given : []);
    this.pointer = optionsOf(component).findIndex(({ value }) => this.picked.has(value));
    if (!isPicked(component)) this.setText(given[0] ?? (component.type === "slider" ? String(component.min ?? 0) : ""));
  }

  get text(): string {
    return this.typed.join("");
  }

  get value(): unknown {
    if (!isPicked(this.component) || this.text.trim()) return readTyped(this.component, this.text, this.language);
    const chosen = optionsOf(this.component)
      .map(({ value }) => value)
      .filter((value) => this.picked.has(value));
    return VALUE_KINDS[this.component.type] === "choices" ? chosen : chosen[0];
  }

  setText(text: string): void {
    this.typed = [...text];
    this.caret = this.typed.length;
  }

  insert(text: string): void {
    if (this.isUntouched) this.setText("");
    this.isUntouched = false;
    if (this.typed.length < LONGEST_ENTRY) this.typed.splice(this.caret++, 0, text);
  }

  press({ name, ctrl, meta, sequence = "" }: Key): void {
    const isSideways = this.component.type === "slider" || this.component.type === "switch";
    if (name === "up" || name === "down") this.move(name === "up" ? -1 : 1, name === "up" ? 1 : -1);
    else if (isSideways && (name === "left" || name === "right"))
      this.move(name === "left" ? -1 : 1, name === "left" ? -1 : 1);
    else if (name === "space" && isPicked(this.component) && this.typed.length === 0) this.toggle();
    else if (!ctrl && !meta && /^\P{Cc}$/u.test(sequence)) this.insert(sequence);
    else this.edit(ctrl ? `ctrl+${name}` : name);
    this.isUntouched = false;
  }

  private edit(key: string | undefined): void {
    if (key === "backspace" && this.caret > 0) this.typed.splice(--this.caret, 1);
    else if (key === "delete") this.typed.splice(this.caret, 1);
    else if (key === "left") this.caret = Math.max(0, this.caret - 1);
    else if (key === "right") this.caret = Math.min(this.typed.length, this.caret + 1);
    else if (key === "home" || key === "ctrl+a") this.caret = 0;
    else if (key === "end" || key === "ctrl+e") this.caret = this.typed.length;
    else if (key === "ctrl+u") this.setText("");
  }

  private move(rows: number, steps: number): void {
    const kind = VALUE_KINDS[this.component.type];
    const options = optionsOf(this.component);
    if (kind === "number") this.step(steps);
    if (!isPicked(this.component) || options.length === 0) return;
    this.setText("");
    this.pointer =
      this.pointer === -1 && rows < 0 ? options.length - 1 : (this.pointer + rows + options.length) % options.length;
    if (kind !== "choices") this.toggle();
  }

  private step(steps: number): void {
    const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY, step = 1 } = this.component;
    const next = addExactly(parseTypedNumber(this.text) ?? 0, steps * step);
    this.setText(String(Math.min(max, Math.max(min, next))));
  }

  private toggle(): void {
    this.pointer = Math.max(0, this.pointer);
    const value = optionsOf(this.component)[this.pointer]?.value;
    if (VALUE_KINDS[this.component.type] !== "choices") this.picked.clear();
    if (value !== undefined && !this.picked.delete(value)) this.picked.add(value);
  }
}
