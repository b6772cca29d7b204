/** Arithmetic on numbers as people write them, where 3.3 plus 1% is 3.333 and not 3.3329999999999997. */

/** `digits` × 10^`exponent` */
interface Decimal {
  digits: bigint;
  exponent: number;
}

function toDecimal(value: number): Decimal {
  const [mantissa = "", power = "0"] = value.toExponential().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

function toNumber({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

function aligned(left: number, right: number): { a: bigint; b: bigint; exponent: number } {
  const [first, second] = [toDecimal(left), toDecimal(right)];
  const exponent = Math.min(first.exponent, second.exponent);
  const scale = (decimal: Decimal) => decimal.digits * 10n ** BigInt(decimal.exponent - exponent);
  return { a: scale(first), b: scale(second), exponent };
}

export function addExactly(left: number, right: number): number {
  const { a, b, exponent } = aligned(left, right);
  return toNumber({ digits: a + b, exponent });
}

export function percentOf(value: number, percent: number): number {
  const [whole, share] = [toDecimal(value), toDecimal(percent)];
  return toNumber({ digits: whole.digits * share.digits, exponent: whole.exponent + share.exponent - 2 });
}

export function isMultipleOf(value: number, step: number): boolean {
  const { a, b } = aligned(value, step);
  return a % b === 0n;
}

function roundToTens(size: number, zeros: number): number {
  const unit = 10 ** zeros;
  const rest = size % unit;
  const below = size - rest;
  const goesUp = rest * 2 > unit || (rest * 2 === unit && (below / unit) % 2 === 1);
  return goesUp ? below + unit : below;
}

function roundToPlaces(size: number, places: number): number {
  // toFixed is exact but sends ties up. A double is a tie only if it is an odd multiple of 2^-(places + 1).
  if ((size * 2 ** (places + 1)) % 2 !== 1) return Number(size.toFixed(places));
  const below = size.toFixed(places + 1).replace(/\.?5$/, "");
  return Number(below.at(-1)) % 2 === 0 ? Number(below) : Number(size.toFixed(places));
}

/** As Python's `round`: to the nearest by the exact binary value, with ties to even. */
export function roundHalfEven(value: number, places: number): number {
  if (!Number.isFinite(value)) return value;
  const size = places < 0 ? roundToTens(Math.abs(value), -places) : roundToPlaces(Math.abs(value), places);
  return value < 0 && size !== 0 ? -size : size;
}
