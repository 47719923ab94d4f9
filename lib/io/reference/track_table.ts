// A track as a table with named columns: a time, and either latitude, longitude and height, or x, y and z.
import { InputError } from "../../check/errors.ts";
import { type GpsTime, SECONDS_PER_WEEK } from "../../earth/time.ts";
import { RADIANS_PER_DEGREE, type Vector3 } from "../../numeric/vector3.ts";
import {
  bareName,
  COMMENT,
  type DecimalMark,
  type Delimiter,
  DELIMITERS,
  parseNumber,
  parseWeek,
  provenMark,
  splitCells,
} from "../csv_cells.ts";
import { LIMITS } from "../limits.ts";
import { excerpt } from "../text.ts";
import {
  countedTime,
  dateTime,
  LAST_WEEK,
  TICKS_PER_SECOND,
  TIME_COLUMNS,
  type TimeScale,
  unitInName,
  WEEK_COLUMN,
  weekNear,
} from "../time_stamps.ts";
import { isNearEarth, placeAt } from "./track.ts";
import { ABOVE_SEA_LEVEL, NO_PLACE, type TrackFormat, type TrackSink } from "./track_format.ts";

const METRES = "(?:m|meters|metres)?";
const ANGLES = ["lat(?:itude)?", "(?:lon|long|lng|longitude)"].map((name) => new RegExp(`^${name}(deg|degrees|rad|)$`));
/** The best first: above the ellipsoid, not stated, above sea level. */
const HEIGHTS = [
  "(?:h|height|alt|altitude)?(?:ell|ellipsoid|ellipsoidal|hae|wgs84|aboveellipsoid)(?:h|height)?",
  "(?:h|hgt|height|alt|altitude|heightabovewgs84ellipsoid)",
  "(?:h|height|alt|altitude)?(?:msl|orthometric)(?:height)?",
].map((name) => new RegExp(`^${name}${METRES}$`));
const AXES = [..."xyz"].map((axis) => new RegExp(`^(?:ecef|pos)?${axis}(?:ecef)?${METRES}$`));
const USUAL_HEADER = "week,tow_s,lat_deg,lon_deg,height_m";
const USUAL_ROW = /^[12]\d{3}(, *-?\d+(\.\d*)?){4} *$/;

interface Layout {
  readonly delimiter: Delimiter;
  readonly width: number;
  readonly time: number;
  readonly week: number;
  readonly scale: TimeScale | undefined;
  readonly ticksPerS: number;
  readonly position: readonly number[];
  /** Undefined for x, y and z. */
  readonly degreesPerUnit: readonly number[] | undefined;
}

export class TableTrack implements TrackFormat {
  #layout: Layout | undefined;
  #mark: DecimalMark | undefined;
  #previous: GpsTime | undefined;
  #fewestDecimals: number | undefined;

  constructor(readonly sink: TrackSink) {}

  push(line: string, mayBeCut: boolean): void {
    if (!this.#layout && USUAL_ROW.test(line)) {
      this.sink.reading.warn(`no header names the columns, so they are taken to be ${USUAL_HEADER}`);
      this.#findHeader(USUAL_HEADER);
    }
    if (!this.#layout) return this.#findHeader(line.replace(COMMENT, ""));
    if (COMMENT.test(line)) return;
    const { delimiter, width, position, degreesPerUnit } = this.#layout, cells = splitCells(line, delimiter);
    if (cells.slice(width).some((cell) => cell.trim() !== "")) {
      return this.sink.skip(`it has ${cells.length} cells instead of ${width}`);
    }
    const decimals = /[.,](\d*)/.exec(cells[Math.max(this.#layout.time, ...position)] ?? "")?.[1].length ?? 0;
    if (mayBeCut && decimals < (this.#fewestDecimals ?? 0)) {
      return this.sink.skip("it has no line end and looks cut off");
    }
    this.#fewestDecimals = Math.min(decimals, this.#fewestDecimals ?? decimals);
    const texts = position.map((index) => cells[index] ?? "");
    this.#mark ??= texts.map(provenMark).find((mark) => mark !== undefined);
    const [a, b, c] = texts.map((text) => parseNumber(text, this.#mark ?? "."));
    const xyz: Vector3 | undefined = isNearEarth([a, b, c]) ? [a, b, c] : undefined;
    const positionM = degreesPerUnit ? placeAt(a * degreesPerUnit[0], b * degreesPerUnit[1], c) : xyz;
    // Receivers write zeros until they have a fix.
    if (!positionM || (a === 0 && b === 0 && c === 0)) return this.sink.skip(NO_PLACE);
    const time = this.#time(cells, this.#layout);
    if (!time) {
      return this.sink.skip(`${excerpt(cells[this.#layout.time] ?? "")} is no time on the scale that its column names`);
    }
    this.sink.add({ time: this.#previous = time, positionM });
  }

  finish(): void {
    if (this.#layout) return;
    throw new InputError(
      `found no track; it must be an RTKLIB solution, NMEA, or a table with a header like "${USUAL_HEADER}"`,
    );
  }

  #findHeader(line: string): void {
    const { reading } = this.sink;
    if (reading.line > LIMITS.headerLines) this.finish();
    for (const delimiter of DELIMITERS) {
      const names = splitCells(line, delimiter).map(bareName);
      const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
      const [angles, axes] = [ANGLES.map(find), AXES.map(find)], height = HEIGHTS.find((pattern) => find(pattern) >= 0);
      const [pattern, scale] = TIME_COLUMNS.find(([pattern]) => find(pattern) >= 0) ?? [];
      const [hasAngles, hasAxes] = [!angles.includes(-1), !axes.includes(-1)];
      if ((!hasAngles && !hasAxes) || (delimiter === " " && !pattern)) continue;
      if (!pattern) return reading.fail(`found no column for the time; name the columns like "${USUAL_HEADER}"`);
      if (!height && !hasAxes) reading.fail('found no column for the height above the ellipsoid; name it "height_m"');
      const isGeodetic = hasAngles && height !== undefined, [time, week] = [find(pattern), find(WEEK_COLUMN)];
      if (isGeodetic && height === HEIGHTS[2]) reading.warn(ABOVE_SEA_LEVEL);
      this.#layout = {
        ...{ delimiter, width: names.length, time, week },
        scale: week >= 0 && (scale ?? "gps") === "gps" ? "gps-week" : scale,
        ticksPerS: TICKS_PER_SECOND[unitInName(pattern.exec(names[time])![1])],
        position: isGeodetic ? [...angles, find(height)] : axes,
        degreesPerUnit: isGeodetic
          ? angles.map((i) => names[i].endsWith("rad") ? 1 / RADIANS_PER_DEGREE : 1)
          : undefined,
      };
      return;
    }
  }

  #time(cells: readonly string[], { time, week, scale, ticksPerS }: Layout): GpsTime | undefined {
    const cell = cells[time] ?? "", seconds = parseNumber(cell, this.#mark ?? ".") / ticksPerS;
    const stated = (): TimeScale =>
      scale ??
        this.sink.reading.fail('the time scale is not stated; name the column "tow_s", "gps_s", "unix_s" or "utc"');
    if (Number.isNaN(seconds)) return dateTime(cell, (hasZone) => hasZone ? "utc" : stated());
    const counting = stated();
    if (counting !== "gps-week") return countedTime(seconds, counting);
    const number = week < 0 ? weekNear(this.#previous ?? this.sink.near, seconds) : parseWeek(cells[week] ?? "");
    const isWeek = Number.isInteger(number) && number > 0 && number <= LAST_WEEK;
    return isWeek && seconds >= 0 && seconds < 2 * SECONDS_PER_WEEK ? { week: number, towS: seconds } : undefined;
  }
}
