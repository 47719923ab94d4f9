// One epoch's measurements with their normal equations. A sub-filter's are those of all, less the few that it lacks.
import type { FilteredRange, FilteredRate } from "./lasting_errors.ts";
import { type Range, RangeNormals } from "./range_normals.ts";

export class Measurements {
  readonly codes: FilteredRange[] = [];
  readonly rates: FilteredRate[] = [];
  readonly codeNormals = new RangeNormals();
  /** Of the range rates as they are tested, and as they are weighted in a filter. */
  readonly rateNormals = new RangeNormals();
  readonly sharedRateNormals = new RangeNormals();

  static of(codes: readonly FilteredRange[]): Measurements {
    const all = new Measurements();
    for (const code of codes) {
      all.#list(code);
      all.#weigh(code, 1);
    }
    return all;
  }

  #list(code: FilteredRange): void {
    this.codes.push(code);
    if (code.rate) this.rates.push(code.rate);
  }

  #weigh(code: FilteredRange, sign: 1 | -1): void {
    this.codeNormals.add(code, sign);
    if (code.rate) this.#weighRate(code.rate, sign);
  }

  #weighRate(rate: FilteredRate, sign: 1 | -1): void {
    this.rateNormals.add(rate, sign);
    this.sharedRateNormals.add(rate, sign * rate.share);
  }

  /** Those of the satellites that `isUsed` picks. */
  only(isUsed: (range: Range) => boolean): Measurements {
    if (this.codeNormals.isGross || this.rateNormals.isGross) return Measurements.of(this.codes.filter(isUsed));
    const part = new Measurements();
    part.codeNormals.copy(this.codeNormals);
    part.rateNormals.copy(this.rateNormals);
    part.sharedRateNormals.copy(this.sharedRateNormals);
    for (const code of this.codes) {
      if (isUsed(code)) part.#list(code);
      else part.#weigh(code, -1);
    }
    return part;
  }

  dropRate(index: number): void {
    this.#weighRate(this.rates.splice(index, 1)[0], -1);
  }
}
