import { InputError } from "../check/errors.ts";
import { listCounts } from "../check/words.ts";
import { formatGpsTime } from "../io/calendar.ts";
import { readNavigation, wantedEphemeris } from "../io/rinex/navigation.ts";
import { TYPICAL_KLOBUCHAR } from "../gnss/atmosphere.ts";
import { type Ephemeris, type Klobuchar, validSpanS } from "../gnss/ephemeris.ts";
import { EphemerisStore } from "../gnss/ephemeris_store.ts";
import { findMisdated } from "../gnss/misdated.ts";
import { ALL_SYSTEMS, systemNames, systemOf } from "../gnss/systems.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import type { NamedSource } from "./sources.ts";

export interface NavigationInput {
  readonly store: EphemerisStore;
  readonly klobuchar: Klobuchar;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /**
   * For observations of the systems `observed` that end at `end`: returns a warning for each system whose ephemerides
   * are missing or of another time, and refuses the recording if that is so of them all.
   */
  checkCoverage(end?: GpsTime, observed?: string): string[];
}

const ROLLOVER_WEEKS = 1024;

/** By how many weeks a missed rollover has put one system's ephemerides before `start`. Usually zero. */
function weeksBehind(ephemerides: readonly Ephemeris[], start: GpsTime): number {
  const behind = ephemerides.map(({ toe }) => start.week - toe.week);
  const weeks = ROLLOVER_WEEKS * Math.round(behind[0] / ROLLOVER_WEEKS);
  return behind.some((count) => Math.abs(count - weeks) <= 1) ? weeks : 0;
}

function movedByWeeks(ephemeris: Ephemeris, weeks: number): Ephemeris {
  const move = ({ week, towS }: GpsTime): GpsTime => ({ week: week + weeks, towS });
  const { toc, toe, sent } = ephemeris;
  return { ...ephemeris, toc: move(toc), toe: move(toe), sent: sent && move(sent) };
}

/** Says how the ephemerides miss the observations from `start` to `end`, if they do. */
function describeMiss(ephemerides: readonly Ephemeris[], start: GpsTime, end?: GpsTime): string | undefined {
  let fromS = Infinity, toS = -Infinity;
  for (const ephemeris of ephemerides) {
    const toeS = secondsBetween(start, ephemeris.toe), [from, to] = validSpanS(ephemeris);
    fromS = Math.min(fromS, toeS + from);
    toS = Math.max(toS, toeS + to);
  }
  if (toS >= 0 && (!end || fromS <= secondsBetween(start, end))) return undefined;
  const [from, to] = [fromS, toS].map((seconds) => formatGpsTime(addSeconds(start, seconds)));
  const observations = toS < 0 ? `begin at ${formatGpsTime(start)}` : `end at ${formatGpsTime(end!)}`;
  return `ephemerides cover ${from} to ${to}, but the observations ${observations}; use that day's navigation file`;
}

/** Reads and merges navigation files, for observations of `systems` that begin at `start`. */
export async function loadNavigation(
  files: readonly NamedSource[],
  start: GpsTime,
  needsIonosphere: boolean,
  systems: string = ALL_SYSTEMS,
): Promise<NavigationInput> {
  if (files.length === 0) throw new InputError("the recording needs navigation");
  const names = files.map(({ name }) => name).join(", "), warnings: string[] = [], notes: string[] = [];
  let all: Ephemeris[] = [], klobuchar: Klobuchar | undefined;
  for (const { name, content, sizeBytes } of files) {
    const file = await readNavigation(content, { name, sizeBytes, systems, mayBeEmpty: files.length > 1 });
    all = all.concat(file.ephemerides);
    klobuchar ??= file.klobuchar;
    warnings.push(...file.warnings);
    const skipped = listCounts(file.skipped);
    if (skipped) notes.push(`${name}: skipped records that are not used: ${skipped}`);
    else if (file.ephemerides.length === 0) warnings.push(`${name}: the file holds no ephemeris`);
  }
  const misdated = findMisdated(all);
  if (misdated.size > 0) {
    const satellites = [...new Set(Array.from(misdated, ({ satellite }) => satellite))].join(", ");
    warnings.push(`${names}: records of ${satellites} give the position of another time, and were skipped`);
    all = all.filter((ephemeris) => !misdated.has(ephemeris));
  }
  if (all.length === 0) {
    throw new InputError([`${names}: the files hold no ${wantedEphemeris(systems)}`, ...notes, ...warnings].join("; "));
  }
  if (!klobuchar && needsIonosphere) {
    warnings.push(
      `${names}: there are no ionosphere coefficients of GPS, so typical ones are used; heights may be metres off`,
    );
  }

  const bySystem: Map<string, Ephemeris[]> = Map.groupBy(all, ({ satellite }) => systemOf(satellite));
  for (const [system, ephemerides] of bySystem) {
    const weeks = weeksBehind(ephemerides, start);
    if (weeks === 0) continue;
    bySystem.set(system, ephemerides.map((ephemeris) => movedByWeeks(ephemeris, weeks)));
    warnings.push(
      `${names}: the dates of ${systemNames(system)} are ${Math.abs(weeks)} weeks from those of the observations, so ` +
        "one of them missed a week rollover; the observations' dates were kept",
    );
  }

  const store = new EphemerisStore([...bySystem.values()].flat());
  const checkCoverage = (end?: GpsTime, observed: string = store.systems): string[] => {
    const problems = [...observed].flatMap((system) => {
      const ephemerides = bySystem.get(system), name = systemNames(system);
      if (!ephemerides) return `there are no ${name} ephemerides, so ${name} is not used; add its navigation file`;
      const miss = describeMiss(ephemerides, start, end);
      return miss ? `the ${name} ${miss}` : [];
    });
    if (problems.length > 0 && problems.length === observed.length) {
      throw new InputError(`${names}: ${problems.join("; ")}`);
    }
    return problems.map((problem) => `${names}: ${problem}`);
  };
  checkCoverage();
  return { store, klobuchar: klobuchar ?? TYPICAL_KLOBUCHAR, warnings, notes, checkCoverage };
}
