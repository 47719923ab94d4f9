// The numbers in the lines of a navigation record.

export const NUMBER_WIDTH = 19;

// Fortran drops the letter from an exponent of three digits, as in 0.123456789012-305.
const NUMBER = / *([+-]?\d*\.\d+)(?:[DE]([+-]?\d\d(?:\d(?![\d.]))?)|([+-]\d{3})(?![\d.]))?/iy;

const INDENTS: Readonly<Record<number, string>> = { 3: "   ", 4: "    " };
const SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

function digitsOf(line: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
  }
  return value;
}

/** A quick way through the usual form, "-1.234567890123E-04", with the same result. NaN for any other form. */
function regularNumber(line: string, at: number): number {
  const sign = line.charCodeAt(at), letter = line[at + 15], powerSign = line.charCodeAt(at + 16);
  const isRegular = (sign === SPACE || sign === MINUS) && line.charCodeAt(at + 2) === POINT &&
    (letter === "E" || letter === "D" || letter === "e") && (powerSign === PLUS || powerSign === MINUS) &&
    !(line.charCodeAt(at + NUMBER_WIDTH) >= ZERO);
  if (!isRegular) return NaN;
  const digits = digitsOf(line, at + 1, at + 2) * 1e12 + digitsOf(line, at + 3, at + 15);
  const decimals = 12 - (powerSign === MINUS ? -1 : 1) * digitsOf(line, at + 17, at + 19);
  // One division of exact numbers is correctly rounded. Beyond the table it gives NaN.
  return (sign === MINUS ? -digits : digits) / POWERS[decimals];
}

/**
 * The four numbers of a line whose first place starts at `indent`, reading from column `from`. A place that is blank,
 * cut short or garbled gives NaN, and spoils no other. Numbers are found by their shape and placed by where they end,
 * which forgives writers that are a column off.
 */
export function lineNumbers(line: string, indent: number, from: number = 0): number[] {
  const numbers = [NaN, NaN, NaN, NaN], end = Math.min(line.length, indent + 4 * NUMBER_WIDTH);
  let isAfterDamage = false;
  for (let at = from === 0 && line.startsWith(INDENTS[indent]) ? indent : from; at < end;) {
    const regular = (at - indent) % NUMBER_WIDTH === 0 && at >= indent ? regularNumber(line, at) : NaN;
    if (!Number.isNaN(regular)) {
      numbers[(at - indent) / NUMBER_WIDTH] = regular;
      at += NUMBER_WIDTH;
      continue;
    }
    NUMBER.lastIndex = at;
    const match = NUMBER.exec(line), exponent = match?.[2] ?? match?.[3];
    const place = (NUMBER.lastIndex - indent) / NUMBER_WIDTH - 1;
    if (match && (Number.isInteger(place) || (exponent !== undefined && !isAfterDamage))) {
      numbers[Math.round(place)] = Number(`${match[1]}e${exponent ?? 0}`);
      at = NUMBER.lastIndex;
    } else {
      isAfterDamage = true;
      at = indent + NUMBER_WIDTH * (Math.floor((at - indent) / NUMBER_WIDTH) + 1);
    }
  }
  return numbers;
}
