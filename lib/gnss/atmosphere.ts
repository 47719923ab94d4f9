// How much the ionosphere and the troposphere delay an L1 signal.
import { type Geodetic, SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import { SECONDS_PER_DAY } from "../earth/time.ts";
import type { Klobuchar } from "./ephemeris.ts";
import type { Vector3 } from "../numeric/vector3.ts";

/** For files without coefficients: the broadcast of 1 January 2004, a middling sun, on which RTKLIB also falls back. */
export const TYPICAL_KLOBUCHAR: Klobuchar = {
  alpha: [0.1118e-7, -0.7451e-8, -0.5961e-7, 0.1192e-6],
  beta: [0.1167e6, -0.2294e6, -0.1311e6, 0.1049e7],
};

const NIGHT_DELAY_S = 5e-9;

function cubic(c: readonly number[], x: number): number {
  return c[0] + x * (c[1] + x * (c[2] + x * c[3]));
}

/** Klobuchar's model (IS-GPS-200, Figure 20-4), whose angles are in semicircles. `towards` is a unit ENU vector. */
export function ionosphereDelayM(model: Klobuchar, place: Geodetic, towards: Vector3, towS: number): number {
  const level = Math.sqrt(towards[0] * towards[0] + towards[1] * towards[1]);
  const elevation = Math.max(0, Math.atan2(towards[2], level)) / Math.PI;
  const reach = level > 0 ? (0.0137 / (elevation + 0.11) - 0.022) / level : 0;
  const latitude = Math.max(-0.416, Math.min(0.416, place.latitudeRad / Math.PI + reach * towards[1]));
  const longitude = place.longitudeRad / Math.PI + reach * towards[0] / Math.cos(latitude * Math.PI);
  const magnetic = latitude + 0.064 * Math.cos((longitude - 1.617) * Math.PI);
  const localS = 43200 * longitude + towS;
  const sincePeakS = localS - Math.floor(localS / SECONDS_PER_DAY) * SECONDS_PER_DAY - 50400;
  const x = 2 * Math.PI * sincePeakS / Math.max(72000, cubic(model.beta, magnetic)), x2 = x * x;
  const byDay = Math.abs(x) < 1.57 ? Math.max(0, cubic(model.alpha, magnetic)) * (1 - x2 / 2 + x2 * x2 / 24) : 0;
  const low = 0.53 - elevation;
  return SPEED_OF_LIGHT_MPS * (1 + 16 * low * low * low) * (NIGHT_DELAY_S + byDay);
}

const RELATIVE_HUMIDITY = 0.7;
const TROPOPAUSE_M = 11000;

/** Saastamoinen's zenith delay in a standard atmosphere, with the ellipsoidal height for the height above the sea. */
export function zenithTroposphereM({ latitudeRad, heightM }: Geodetic): number {
  const height = Math.max(-1000, Math.min(heightM, 40000));
  const pressureHpa = 1013.25 * (1 - 2.2557e-5 * height) ** 5.2568;
  const dry = 0.0022768 * pressureHpa / (1 - 0.00266 * Math.cos(2 * latitudeRad) - 2.8e-7 * height);
  if (height > TROPOPAUSE_M) return dry;
  const kelvin = 288.15 - 0.0065 * height;
  const vapourHpa = 6.108 * RELATIVE_HUMIDITY * Math.exp((17.15 * kelvin - 4684) / (kelvin - 38.45));
  return dry + 0.002277 * (1255 / kelvin + 0.05) * vapourHpa;
}

/** Slant over zenith delay (Black and Eisner 1984). Unlike 1/sin, it stays finite at the horizon. */
export function troposphereMapping(sinElevation: number): number {
  return 1.001 / Math.sqrt(0.002001 + sinElevation * sinElevation);
}
