// The judge's sub-filters beside an estimator. They follow its track and its motion model, but take none of its
// positions, weights or exclusions.
import type { Sighting } from "../gnss/corrections.ts";
import { type NoiseModel, reflectedRateSigmaMps, type Repeats } from "../gnss/range_noise.ts";
import { shifted, type Sky } from "../gnss/sky.ts";
import {
  type FilteredRange,
  type FilteredRate,
  LastingErrors,
  type LastingKind,
  type LastingPart,
} from "../integrity/lasting_errors.ts";
import { RangeBank } from "../integrity/range_bank.ts";
import { Propagation } from "../integrity/range_filter.ts";
import type { Range } from "../integrity/range_normals.ts";
import type { Ranges } from "../integrity/relinearisation.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { norm, type Vector3 } from "../numeric/vector3.ts";
import type { Transition } from "./inertial_filter.ts";
import type { Navigator } from "./navigator.ts";

function filteredRate(rate: Range, reflectionSigmaM: number, speedMps: number, repeats: Repeats): FilteredRate {
  const tracking = rate.sigma ** 2;
  const reflected = reflectedRateSigmaMps(reflectionSigmaM, speedMps) ** 2;
  const share = (tracking + reflected) / (repeats.rate * tracking + repeats.fast * reflected);
  return { ...rate, sigma: Math.sqrt(tracking + reflected), share };
}

export class TrackedBank {
  readonly bank: RangeBank;
  readonly #lasting = new LastingErrors();
  readonly #slow: LastingKind;
  readonly #reflection: LastingKind;

  constructor(readonly navigator: Navigator, noise: NoiseModel, readonly rules: TestRules) {
    this.bank = new RangeBank(navigator.initialSigmas, rules, navigator.kind === "inertial");
    this.#slow = { correlationTimeS: noise.correlationTimeS };
    this.#reflection = { correlationTimeS: noise.reflectionTimeS };
  }

  predict({ Phi, Q }: Transition, intervalS: number): void {
    this.bank.predict(new Propagation(Phi, Q, this.#lasting.decay(intervalS)));
  }

  #filtered(sighting: Sighting, velocityMps: Vector3, repeats: Repeats): FilteredRange {
    const { label, clock, towards, misclosure, fastSigmaM, reflectionSigmaM, slowSigmaM } = sighting;
    const lasting: LastingPart[] = [];
    if (slowSigmaM > 0) lasting.push(this.#lasting.part(this.#slow, label, slowSigmaM));
    if (reflectionSigmaM > 0) lasting.push(this.#lasting.part(this.#reflection, label, reflectionSigmaM));
    const sigma = Math.sqrt(repeats.fast * fastSigmaM ** 2 + reflectionSigmaM ** 2 + slowSigmaM ** 2);
    const rate = sighting.rate &&
      filteredRate(shifted(sighting.rate, velocityMps), reflectionSigmaM, norm(velocityMps), repeats);
    return { label, clock, towards, misclosure, sigma, lasting, rate };
  }

  update(timeS: number, sky: Sky, repeats: Repeats): void {
    const { velocityMps = [0, 0, 0] } = this.navigator.estimate;
    const filtered = ({ codes }: Sky): Ranges<FilteredRange> => ({
      codes: codes.map((sighting) => this.#filtered(sighting, velocityMps, repeats)),
    });
    const ranges = { ...filtered(sky), about: (offsetM: Vector3) => filtered(sky.about(offsetM)) };
    this.bank.update(timeS, ranges, this.#lasting.columns, velocityMps);
  }
}
