// What earlier epochs add to a verdict. The evidence is dropped whenever an exclusion ends.
import type { Label } from "../dia/model.ts";
import type { Range } from "./range_normals.ts";
import type { BankRules } from "./sub_filter_bank.ts";
import type { Exclusion, Verdict } from "./verdict.ts";

const PRIMES: number[] = [];
for (let n = 2; n < 1000; n++) if (PRIMES.every((prime) => n % prime > 0)) PRIMES.push(n);

export class FaultHistory {
  exclusions: ReadonlyMap<Label, Exclusion> = new Map();
  /** Page's cumulative sum of how much better the ranges have agreed with each other than with the predictions. */
  doubt = 0;
  /**
   * The most by which each refuted hypothesis has fitted worse than the verdict. The true one is almost never refuted, so
   * chance leaves no mark on it. A set's key is the product of its primes.
   */
  #evidence = new Map<number, number>();
  #primes = new Map<Label, number>();
  #timeS = NaN;

  constructor(readonly rules: BankRules) {}

  /** Nothing speaks for or against a satellite that is new, so a set with it has the key of the set without it. */
  #keys(ranges: readonly Range[]): (members: readonly number[]) => number {
    const primes = ranges.map(({ label }) => this.#primes.get(label) ?? 1);
    return (members) => members.reduce((key, i) => key * (primes[i] ?? 1), 1);
  }

  /** The χ² that is held against each set of these ranges. Undefined if there is none. */
  evidenceOn(ranges: readonly Range[]): ((members: readonly number[]) => number) | undefined {
    const { size } = this.exclusions;
    if (size === 0 || ranges.filter(({ label }) => this.exclusions.has(label)).length < size) return undefined;
    const keyOf = this.#keys(ranges), evidence = this.#evidence;
    const gone = [...this.#primes].flatMap(([label, prime]) =>
      ranges.some((one) => one.label === label) ? [] : [prime]
    );
    // A set may have been refuted only for lacking a satellite that is now out of sight.
    const least = (key: number, from: number): number => {
      let value = evidence.get(key) ?? Infinity;
      for (let i = from; i < gone.length && value < Infinity; i++) value = Math.min(value, least(key * gone[i], i + 1));
      return value;
    };
    return (members) => {
      const value = least(keyOf(members), 0);
      return value < Infinity ? value : 0;
    };
  }

  /** Takes note of a verdict. An error lasts for `repeats` epochs, which must not each count in full. */
  add(ranges: readonly Range[], verdict: Verdict, timeS: number, repeats: number): void {
    const { hypotheses, fit, filter, exclusions } = verdict, whole = hypotheses[0].alone;
    // One fault too many refutes every hypothesis, also the one that will be true once that fault has ended.
    if (!verdict.isResolved) return this.#evidence.clear();
    // Each degree of freedom is allowed twice its mean, so that the sum of a sound filter keeps falling back to zero.
    const excess = fit.statistic - whole.statistic - 2 * (fit.dof - whole.dof);
    this.doubt = filter ? Math.max(0, this.doubt + excess / repeats) : 0;
    const goesOn = [...this.exclusions.keys()].every((label) => exclusions.has(label));
    const before = goesOn ? this.evidenceOn(ranges) : undefined,
      kept = Math.exp((this.#timeS - timeS) / this.rules.memoryS);
    this.exclusions = exclusions, this.#timeS = timeS;
    if (exclusions.size === 0) return;
    this.#primes = new Map(ranges.map(({ label }, i) => [label, PRIMES[i]]));
    const keyOf = this.#keys(ranges), evidence = this.#evidence = new Map();
    for (const { members, alone, predicted } of hypotheses) {
      const { statistic, dof } = filter ? predicted : alone, key = keyOf(members);
      const worse = this.rules.integrity.stands(statistic, dof) ? 0 : statistic - fit.statistic;
      const most = Math.max(0, worse, before ? kept * before(members) : 0);
      evidence.set(key, Math.min(most, evidence.get(key) ?? Infinity));
    }
  }
}
