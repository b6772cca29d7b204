export type TextField = HTMLInputElement | HTMLTextAreaElement;

export function isTextField(target: unknown): target is TextField {
  return (
    target instanceof HTMLTextAreaElement ||
    (target instanceof HTMLInputElement && (target.type === "text" || target.type === "password"))
  );
}

/** Edits as a keyboard would, so that React and the form see an ordinary input event. */
function replaceRange(field: TextField, text: string, start: number, end: number): void {
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

export function typeInto(field: TextField, text: string): void {
  replaceRange(field, text, field.selectionStart ?? field.value.length, field.selectionEnd ?? field.value.length);
}

export function replaceAll(field: TextField, text: string): void {
  replaceRange(field, text, 0, field.value.length);
}

export function deleteBackwards(field: TextField): void {
  const start = field.selectionStart ?? field.value.length;
  const end = field.selectionEnd ?? start;
  const lastCharacter = [...field.value.slice(0, start)].at(-1) ?? "";
  replaceRange(field, "", start === end ? start - lastCharacter.length : start, end);
}

/** Returns the function that puts the field's text and caret back as they are now. */
export function snapshotOf(field: TextField): () => void {
  const { value, selectionStart, selectionEnd } = field;
  return () => {
    if (field.value !== value) replaceAll(field, value);
    field.setSelectionRange(selectionStart, selectionEnd);
  };
}
