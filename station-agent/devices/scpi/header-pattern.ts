/** `[SENSe:]VOLTage[:DC]:RANGe?` as a test of a header: short or long forms, in any case, with or without optional parts. */
export function headerPattern(written: string): RegExp {
  const source = written
    .replace(/^:/, "")
    .replace(/([A-Z][A-Z0-9]*)([a-z]*)|./g, (token, short?: string, rest?: string) => {
      if (short) return rest ? `${short}(?:${rest})?` : short;
      if (token === "[") return "(?:";
      if (token === "]") return ")?";
      return /\w/.test(token) ? token : `\\${token}`;
    });
  return new RegExp(`^${source}$`, "i");
}
