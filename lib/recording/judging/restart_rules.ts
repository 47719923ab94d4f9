// When a filter has lost its footing, and where it can find one.
import type { Label } from "../../dia/model.ts";
import { norm, subtract } from "../../numeric/vector3.ts";
import type { Reception } from "../../gnss/corrections.ts";
import { type Fix, solvePoint, UNKNOWNS } from "../../gnss/point_fit.ts";
import { accepted, type Snapshot } from "../../gnss/snapshot.ts";
import type { TestRules } from "../../integrity/test_rules.ts";
import type { Tracker } from "../../filter/tracker.ts";

/** Ranges are not linear in a position that is farther off. */
const FAR_M = 1000;
/** A filter that knows this little has nothing to add, and would lose digits. */
const FORGOTTEN_M = 1e5;

function positionSigmaM(tracker: Tracker): number {
  return Math.hypot(tracker.sigma(0), tracker.sigma(1), tracker.sigma(2));
}

/** The best position that this epoch alone gives, in the light of who was at fault before. */
export function footing(
  reception: Reception,
  snapshot: Snapshot | null,
  suspects: readonly Label[],
  rules: TestRules,
): Fix | null {
  if (!snapshot || snapshot.status === "ok" || snapshot.status === "untested") return snapshot;
  const informed = suspects.length > 0 ? solvePoint(reception, snapshot.positionM, suspects) : null;
  if (informed && accepted(informed, rules)) return informed;
  return snapshot.status === "unresolved" ? null : snapshot;
}

/** Whether a prediction can be tested against `fix`, knows too little for that, or is plainly somewhere else. */
export function standing(tracker: Tracker, fix: Fix | null): "sound" | "forgotten" | "elsewhere" {
  const { labels, estimate } = tracker.navigator;
  const sigmaM = positionSigmaM(tracker);
  if (!(Math.max(sigmaM, tracker.sigma(labels.length - 2)) < FORGOTTEN_M)) return "forgotten";
  if (!fix) return sigmaM > FAR_M ? "forgotten" : "sound";
  if (norm(subtract(fix.positionM, estimate.positionM)) < FAR_M) return "sound";
  // A fix that has just had to exclude something may be the one that is off.
  const isWhole = fix.fit.used.length === fix.sightings.length;
  if (sigmaM > FAR_M / 5 && (isWhole || fix.fit.used.length > UNKNOWNS)) return "forgotten";
  return isWhole && fix.sightings.length > UNKNOWNS + 1 ? "elsewhere" : "sound";
}

/** Whether a snapshot is worth more than a filter that can explain nothing. Several faults can pass for one or two. */
export function isConvincing(snapshot: Snapshot | null): boolean {
  if (snapshot?.status !== "adapted") return snapshot?.status === "ok" || snapshot?.status === "untested";
  return snapshot.fit.used.length - UNKNOWNS > snapshot.excluded.length;
}

/**
 * Whether a filter without an IMU keeps itself blind: it leaves out several satellites in which the snapshot finds no
 * fault, the rest cannot fix a position, and it knows less than the snapshot. Its growing error then feeds the exclusions.
 */
export function isAdrift(tracker: Tracker, excludedCount: number, snapshot: Snapshot | null): boolean {
  if (tracker.navigator.kind !== "kinematic" || excludedCount < 2) return false;
  if (snapshot?.status !== "ok" && snapshot?.status !== "untested") return false;
  const q = snapshot.fit.covariance;
  return snapshot.sightings.length - excludedCount < UNKNOWNS && positionSigmaM(tracker) ** 2 > q[0] + q[5] + q[10];
}
