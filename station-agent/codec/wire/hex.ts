/** Bytes from hex as people paste it: `01ff`, `01 FF`, `0x01, 0xff`, `01:ff` or `\x01\xff`. Undefined if it is none. */
export function bytesOfHex(text: string): Buffer | undefined {
  const groups = text.split(/[\s,:;-]+|(?=\\x)/).filter((group) => group !== "");
  const digits = groups.map((group) => group.replace(/^[0\\]x([0-9a-f])$/i, "0$1").replace(/^[0\\]x(?=.)/i, ""));
  if (digits.some((group) => group.length % 2 !== 0 || /[^0-9a-f]/i.test(group))) return undefined;
  return Buffer.from(digits.join(""), "hex");
}
