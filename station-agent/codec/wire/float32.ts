/** The shortest decimal that is the same 32-bit float. A device's 3.3 then meets a limit of 3.3, as 3.2999999523 would not. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}
