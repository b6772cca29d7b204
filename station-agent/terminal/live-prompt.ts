import type { Key } from "node:readline";
import { descriptionLines } from "./displays.ts";
import { FieldEditor } from "./field-editor.ts";
import { answeredLine, editorLines, keysHint } from "./input-lines.ts";
import { type Line, styled } from "./lines.ts";
import type { PromptForm } from "./prompt-form.ts";
import { isPicked } from "./typed-answer.ts";

/** The keys and the look of the prompt that is being answered. */
export class LivePrompt {
  private editor: FieldEditor | undefined;
  /** Typing before a bare Continue is a scan, whose Enter must not continue. */
  private hasStrayText = false;

  constructor(
    readonly form: PromptForm,
    private readonly language: string,
  ) {}

  press(key: Key): void {
    const editor = this.currentEditor();
    const isNewLine =
      editor?.component.type === "textarea" && (key.name === "enter" || (key.name === "return" && key.meta));
    const isForward = key.name === "tab" && !key.shift && this.form.current !== this.form.inputs.at(-1);
    if (isNewLine) editor.insert("\n");
    else if (key.name === "return" || key.name === "enter" || isForward) this.confirm(editor);
    else if (key.name === "escape" || (key.name === "tab" && key.shift)) this.form.back();
    else if (editor) editor.press(key);
    else this.hasStrayText ||= /^\P{Cc}$/u.test(key.sequence ?? "");
  }

  lines(): Line[] {
    const { prompt, values, error, inputs, current, isComplete } = this.form;
    const settled = prompt.components.filter(
      (input) => input.locked || (values.has(input.key) && (input !== current || isComplete)),
    );
    const above = settled.flatMap((input) => [
      answeredLine(input, this.form.initial(input), this.language),
      ...(input.locked ? descriptionLines(input, this.language) : []),
    ]);
    if (isComplete) return above;
    const editor = this.currentEditor();
    const position =
      current && inputs.length > 1 ? `${inputs.indexOf(current) + 1} of ${inputs.length} · Esc goes back · ` : "";
    return [
      ...above,
      ...(editor ? editorLines(editor, this.language) : []),
      ...(error ? [[styled("red", `  ✗ ${error}`)]] : []),
      [styled("dim", `  ${position}${keysHint(current)}`)],
    ];
  }

  /** The phase may change a component, or set its value, while it is being edited. */
  private currentEditor(): FieldEditor | undefined {
    const input = this.form.current;
    if (!input) return undefined;
    const isInUse = this.editor?.component.key === input.key && (!this.editor.isUntouched || this.form.error);
    if (this.editor && isInUse) this.editor.component = input;
    else this.editor = new FieldEditor(input, this.form.initial(input), this.language);
    return this.editor;
  }

  private confirm(editor: FieldEditor | undefined): void {
    if (this.hasStrayText) this.form.error = "Press Enter alone to continue.";
    else this.form.enter(editor?.value);
    this.hasStrayText = false;
    if (!editor || !this.form.error) return;
    // The next scan replaces the refused one.
    editor.isUntouched = editor.component.type !== "textarea";
    if (isPicked(editor.component)) editor.setText("");
  }
}
