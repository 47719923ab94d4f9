// What the loop remembers of its exclusions, and how it holds them against the snapshot, which remembers nothing.
import type { Label } from "../../dia/model.ts";
import type { Sighting } from "../../gnss/corrections.ts";
import { fitPoint, without } from "../../gnss/point_fit.ts";
import type { Snapshot } from "../../gnss/snapshot.ts";
import type { TestRules } from "../../integrity/test_rules.ts";
import { margin } from "../../integrity/priced_explanations.ts";
import type { CodeScreening } from "./screening.ts";
import { MEMORY_S } from "../../filter/tracker.ts";

type Sets = readonly (readonly Label[])[];

/** Epochs in a row in which the snapshot must tell a better story. Noise alone does not keep that up. */
const CONTRADICTIONS = 5;

function misfitWithout(sightings: readonly Sighting[], labels: readonly Label[]): number {
  return fitPoint(without(sightings, labels))?.statistic ?? 0;
}

export class Suspicion {
  /** Explanations that were as good as the present exclusion when it began, and have not been ruled out since. */
  rivals: Sets = [];
  /** When each suspect was last excluded. */
  readonly #since = new Map<Label, number>();
  /** Each suspect's last known bias. */
  readonly biasesM = new Map<Label, number>();
  #contradictions = 0;

  get suspects(): Label[] {
    return [...this.#since.keys()];
  }

  add(label: Label, timeS: number, rivals: readonly Label[]): void {
    const others = this.suspects;
    this.#since.set(label, timeS);
    this.biasesM.set(label, 0);
    this.rivals = [...this.rivals.map((set) => [...set, label]), ...rivals.map((rival) => [...others, rival])];
  }

  /**
   * Whether the filter itself is in the wrong: it has absorbed a fault, or blames the wrong satellite. Once its estimate
   * has moved, its own tests bear it out for ever, so the judge is the snapshot.
   */
  isContradicted(
    biasesM: ReadonlyMap<Label, number>,
    sightings: readonly Sighting[],
    snapshot: Snapshot | null,
    rules: TestRules,
  ): boolean {
    if (!snapshot || snapshot.status === "untested" || snapshot.status === "unresolved") return false;
    const excluded = [...biasesM.keys()];
    if (excluded.length === 0 && snapshot.status === "ok") {
      this.#contradictions = 0;
      return false;
    }
    if (this.rivals.length > 0) {
      // A wrong guess shows when the true fault ends: the satellite that was believed then seems to jump.
      if (snapshot.status === "ok" && excluded.some((label) => !this.#since.has(label))) return true;
      const own = misfitWithout(sightings, this.suspects);
      if (this.rivals.some((set) => misfitWithout(sightings, set) < own - margin(rules))) return true;
    }
    const filters = fitPoint(sightings, biasesM)?.statistic ?? 0;
    const snapshots = snapshot.fit.statistic + snapshot.excluded.length * rules.eachOf(sightings.length).critical;
    this.#contradictions = filters > snapshots + margin(rules) ? this.#contradictions + 1 : 0;
    return this.#contradictions >= CONTRADICTIONS;
  }

  /** Takes note of an epoch's decision. */
  record(
    decision: Pick<CodeScreening, "biasesM" | "held" | "rivals">,
    timeS: number,
    sightings: readonly Sighting[],
    rules: TestRules,
  ): void {
    const { biasesM, held } = decision, excluded = [...biasesM.keys()], inView = sightings.map(({ label }) => label);
    const added = excluded.filter((label) => !this.#since.has(label));
    for (const [label, lastS] of this.#since) {
      if (excluded.includes(label) || (!inView.includes(label) && timeS - lastS < MEMORY_S)) continue;
      this.#since.delete(label);
      this.biasesM.delete(label);
      this.rivals = [];
    }
    for (const [label, biasM] of biasesM) {
      this.#since.set(label, timeS);
      if (!held.includes(label)) this.biasesM.set(label, biasM);
    }
    const own = this.rivals.length > 0 ? misfitWithout(sightings, excluded) : 0;
    const standing = this.rivals.map((set) => [...new Set([...set, ...added])])
      .filter((set) => misfitWithout(sightings, set) <= own + margin(rules));
    const fresh = decision.rivals.filter((set) => set.every((label) => inView.includes(label)));
    this.rivals = distinct([...standing, ...fresh], excluded);
  }
}

/** The sets, each once, less any that equals `other`. */
export function distinct(sets: Sets, other: readonly Label[]): Sets {
  const key = (set: readonly Label[]): string => set.toSorted().join();
  const byKey = new Map(sets.map((set) => [key(set), set]));
  byKey.delete(key(other));
  return [...byKey.values()];
}
