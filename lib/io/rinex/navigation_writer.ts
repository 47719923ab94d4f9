import { InputError } from "../../check/errors.ts";
import type { Ephemeris, Klobuchar } from "../../gnss/ephemeris.ts";
import { calendarOf, twoDigits } from "../calendar.ts";
import { NUMBER_WIDTH, RECORD_LAYOUT, type RecordField } from "./ephemeris_record.ts";
import { epochDate, headerLine, headerOpening } from "./header_writer.ts";

/** With an exponent of exactly two digits, as the columns require. */
function scientific(value: number, decimals: number, width: number): string {
  if (!(Math.abs(value) < 9e99)) throw new InputError(`${value} cannot be written in a RINEX navigation file`);
  const text = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(decimals);
  return text.replace(/e([+-])(\d+)/, (_, sign, digits) => `E${sign}${digits.padStart(2, "0")}`).padStart(width);
}

function record(ephemeris: Ephemeris): string {
  const { satellite, toc, toe, iode, fitIntervalS } = ephemeris;
  if (!Number.isInteger(toc.towS)) throw new InputError(`${satellite}: RINEX needs toc to be a whole second`);
  const values: Record<Exclude<RecordField, "toc">, number> = {
    ...ephemeris,
    toeS: toe.towS,
    week: toe.week,
    l2Codes: 1,
    l2PFlag: 0,
    iodc: iode,
    sentS: toe.towS - fitIntervalS / 2,
    fitHours: fitIntervalS / 3600,
  };
  const date = calendarOf(toc, 0);
  const place = (name: RecordField) =>
    name === "toc" ? `${epochDate(date)} ${twoDigits(date[5])}` : scientific(values[name], 12, NUMBER_WIDTH);
  return RECORD_LAYOUT.map((names, i) => `${i === 0 ? satellite : "   "} ${names.map(place).join("")}\n`).join("");
}

/** GPS ephemerides, and ionosphere coefficients if given, as a RINEX 3.04 navigation file. */
export function writeNavigation(
  ephemerides: readonly Ephemeris[],
  { klobuchar }: { readonly klobuchar?: Klobuchar } = {},
): string {
  if (ephemerides.length === 0) throw new InputError("there are no ephemerides to write");
  const ionosphere = (name: string, coefficients: readonly number[]) =>
    headerLine(`${name} ${coefficients.map((value) => scientific(value, 4, 12)).join("")}`, "IONOSPHERIC CORR");
  return [
    headerOpening("N: GNSS NAV DATA", ephemerides[0].toc),
    ...klobuchar ? [ionosphere("GPSA", klobuchar.alpha), ionosphere("GPSB", klobuchar.beta)] : [],
    headerLine("", "END OF HEADER"),
    ...ephemerides.map(record),
  ].join("");
}
