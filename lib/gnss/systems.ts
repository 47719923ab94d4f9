// The satellite systems, by the letters that RINEX gives them.
import * as v from "valibot";

export type System = "G" | "R" | "E" | "C" | "J";

/** Every system's letter, in the order in which lists give them. */
export const ALL_SYSTEMS = "GRECJ";

export const SYSTEM_NAMES: Readonly<Record<System, string>> = {
  G: "GPS",
  R: "GLONASS",
  E: "Galileo",
  C: "BeiDou",
  J: "QZSS",
};

/** BeiDou time began in 2006, when UTC was 14 s behind GPS time. Galileo and QZSS time follow GPS time. */
export const GPS_MINUS_BEIDOU_S = 14;

export function isSystem(letter: string): letter is System {
  return Object.hasOwn(SYSTEM_NAMES, letter);
}

/** The system of a satellite such as `E05`. */
export function systemOf(satellite: string): System {
  return satellite[0] as System;
}

/** The letters of the systems to which these satellites belong, such as "GE". */
export function systemsOf(satellites: Iterable<string>): string {
  const present = new Set<string>(Array.from(satellites, systemOf));
  return [...ALL_SYSTEMS].filter((letter) => present.has(letter)).join("");
}

/** Such as "GPS, Galileo" for "GE". */
export function systemNames(letters: string): string {
  return [...letters].filter(isSystem).map((letter) => SYSTEM_NAMES[letter]).join(", ");
}

/** Such as `E05` for Galileo's satellite 5. */
export function satelliteName(system: string, number: number): string {
  return system + String(number).padStart(2, "0");
}

export const satelliteNameSchema: v.GenericSchema<string> = v.pipe(
  v.string(),
  v.regex(/^[GRECJ]\d\d$/, "must name a satellite as RINEX does, such as G07, R12, E05, C01 or J02"),
);
