import * as fc from "fast-check";
import { addSeconds } from "../../lib/earth/time.ts";
import type { Ephemeris, KeplerEphemeris } from "../../lib/gnss/ephemeris.ts";
import { EphemerisStore } from "../../lib/gnss/ephemeris_store.ts";
import { assert, assertEquals } from "../assert.ts";
import { keplerOrbit } from "./constellations.ts";

const at = (minutes: number) => addSeconds({ week: 2300, towS: 600000 }, 60 * minutes);

/** Times are in minutes. */
function issue(satellite: string, toe: number, sent?: number, changes?: Partial<KeplerEphemeris>) {
  return keplerOrbit(satellite, at(toe), { sent: sent === undefined ? undefined : at(sent), ...changes });
}

/** The place in `issues` of the one chosen at each time, or the problem. */
function choices(issues: Ephemeris[], ...minutes: number[]) {
  const store = new EphemerisStore(issues);
  return minutes.map((time) => store.choose(issues[0].satellite, at(time)))
    .map((choice) => typeof choice === "string" ? choice : issues.indexOf(choice));
}

const STALE = "stale ephemeris", SICK = { health: 63 };

Deno.test("each system's ephemerides hold for their own span", () => {
  for (
    const [name, from, to] of [["G01", -120, 120], ["J02", -60, 60], ["E01", -30, 240], [
      "R01",
      -30,
      30,
    ]] as const
  ) {
    assertEquals(choices([issue(name, 0)], from - 1, from, to, to + 1), [STALE, 0, 0, STALE], name);
  }
});

Deno.test("a BeiDou issue holds from an hour before its time, and earlier with a worse accuracy", () => {
  const store = new EphemerisStore([issue("C20", 0)]);
  const accuracies = [-151, -150, -61, -60, 180, 181].map((minutes) => store.choose("C20", at(minutes)))
    .map((choice) => typeof choice === "string" ? choice : choice.accuracyM);
  assertEquals(accuracies, [STALE, 10, 10, 2, 2, STALE]);
});

Deno.test("Galileo takes the latest issue whose time has come, and F/NAV only for want of I/NAV", () => {
  const issues = [issue("E01", 0), issue("E01", 10), issue("E01", 20, 30, { isFNav: true })];
  assertEquals(choices(issues, -5, 9, 10, 25, 255, 265), [0, 0, 1, 1, 2, STALE]);
  assertEquals(choices([issue("E01", 0, 10, SICK), issues[2]], 40), ["unhealthy"]);
});

Deno.test("a health warning holds from when it is sent, whichever reference time is nearer", () => {
  const issues = [issue("G03", 0, -120), issue("G03", 100, -5, SICK)];
  assertEquals(choices(issues, -6, -5, 0, 200, 230), [0, "unhealthy", "unhealthy", "unhealthy", STALE]);
});

Deno.test("a healthy upload lifts the warning, but does not bring back what came before it", () => {
  const issues = [issue("G03", 0, -120), issue("G03", 0, -60, SICK), issue("G03", 100, -10)];
  assertEquals(choices(issues, -30, -11, -10, 0), ["unhealthy", "unhealthy", 2, 2]);
});

Deno.test("a warning of an earlier pass does not hold against an issue that was heard late", () => {
  assertEquals(choices([issue("G03", -600, -720, SICK), issue("G03", 60, 20)], 0), [1]);
});

Deno.test("the store knows its systems, and a kept choice is always the one that would be made afresh", () => {
  assertEquals(new EphemerisStore(["J02", "E01", "G01"].map((name) => issue(name, 0))).systems, "GEJ");
  const minutes = fc.integer({ min: 0, max: 40 }).map((n) => 10 * n);
  const records = fc.array(fc.tuple(minutes, fc.option(minutes, { nil: undefined }), fc.nat(4)), { minLength: 1 });
  const property = fc.property(fc.constantFrom("G01", "E01", "J02"), records, (name, rows) => {
    const issues = rows.map(([toe, sent, kind]) => issue(name, toe, sent, [SICK, { isFNav: true as const }][kind]));
    const times = Array.from({ length: 120 }, (_, i) => 5 * i - 100);
    assert(choices(issues, ...times).every((choice, i) => choice === choices(issues, times[i])[0]));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
