// The numbers in the lines of a navigation record.

export const NUMBER_WIDTH = 19;

// Fortran drops the letter from an exponent of three digits, as in 0.123456789012-305.
const NUMBER = / *([+-]?\d*\.\d+)(?:[DE]([+-]?\d\d(?:\d(?![\d.]))?)|([+-]\d{3})(?![\d.]))?/iy;

/**
 * The four numbers of a line whose first place starts at `indent`, reading from column `from`. A place that is blank,
 * cut short or garbled gives NaN, and spoils no other. Numbers are found by their shape and placed by where they end,
 * which forgives writers that are a column off.
 */
export function lineNumbers(line: string, indent: number, from: number = 0): number[] {
  const numbers = [NaN, NaN, NaN, NaN], end = Math.min(line.length, indent + 4 * NUMBER_WIDTH);
  let isAfterDamage = false;
  for (let at = from; at < end;) {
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
