// What the writers of observation and navigation files have in common.
import type { GpsTime } from "../../earth/time.ts";
import { systemNames } from "../../gnss/systems.ts";
import { calendarOf, type CalendarTime, twoDigits } from "../calendar.ts";
import { LABEL_COLUMN, VERSION_LABEL } from "./header.ts";

/** A header line with its label in place. */
export function headerLine(content: string, label: string): string {
  return `${content.replace(/[^ -~]/g, "?").slice(0, LABEL_COLUMN).padEnd(LABEL_COLUMN)}${label}\n`;
}

/** The first two lines. The file is dated by its data, so that the same data always give the same bytes. */
export function headerOpening(kind: string, time: GpsTime, systems: string = "G"): string {
  const [year, month, day, hour, minute, second] = calendarOf(time, 0).map(twoDigits);
  const system = systems.length === 1 ? `${systems}: ${systemNames(systems)}` : "M: Mixed";
  return headerLine(`${"3.04".padStart(9).padEnd(20)}${kind.padEnd(20)}${system}`, VERSION_LABEL) +
    headerLine(`${"navfault".padEnd(40)}${year}${month}${day} ${hour}${minute}${second} GPS`, "PGM / RUN BY / DATE");
}

/** The year to the minute, as records start. */
export function epochDate(date: CalendarTime): string {
  return date.slice(0, 5).map(twoDigits).join(" ");
}
