// The WGS-84 ellipsoid and its normal gravity (NIMA TR8350.2, chapters 3 and 4).
import { type Matrix3, norm, rotate, type Vector3 } from "../numeric/vector3.ts";

export const SPEED_OF_LIGHT_MPS = 299792458;
export const EARTH_RATE_RADPS = 7.2921151467e-5;
export const STANDARD_GRAVITY_MPS2 = 9.80665;
export const SEMI_MAJOR_AXIS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
const EQUATORIAL_GRAVITY_MPS2 = 9.7803253359;
const SOMIGLIANA_K = 0.00193185265241;
/** ω²a²b/GM. */
const GRAVITY_RATIO = 0.00344978650684;

/** A place by geodetic latitude, longitude and height above the ellipsoid. */
export interface Geodetic {
  readonly latitudeRad: number;
  readonly longitudeRad: number;
  readonly heightM: number;
}

/** The radius of curvature east–west. */
export function primeVerticalRadius(sinLatitude: number): number {
  return SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude * sinLatitude);
}

/** The radius of curvature north–south. */
export function meridianRadius(sinLatitude: number): number {
  const w2 = 1 - ECCENTRICITY_SQUARED * sinLatitude * sinLatitude;
  return SEMI_MAJOR_AXIS_M * (1 - ECCENTRICITY_SQUARED) / (w2 * Math.sqrt(w2));
}

/** Gravitation and centrifugal acceleration together, taken to act along the ellipsoid's normal. */
export function normalGravity(sinLatitude: number, heightM: number): number {
  const s2 = sinLatitude * sinLatitude, h = heightM / SEMI_MAJOR_AXIS_M;
  const atSurface = EQUATORIAL_GRAVITY_MPS2 * (1 + SOMIGLIANA_K * s2) / Math.sqrt(1 - ECCENTRICITY_SQUARED * s2);
  return atSurface * (1 - 2 * (1 + FLATTENING + GRAVITY_RATIO - 2 * FLATTENING * s2) * h + 3 * h * h);
}

export function toEcef({ latitudeRad, longitudeRad, heightM }: Geodetic): Vector3 {
  const sin = Math.sin(latitudeRad), radius = primeVerticalRadius(sin);
  const fromAxis = (radius + heightM) * Math.cos(latitudeRad);
  const z = (radius * (1 - ECCENTRICITY_SQUARED) + heightM) * sin;
  return [fromAxis * Math.cos(longitudeRad), fromAxis * Math.sin(longitudeRad), z];
}

export function toGeodetic([x, y, z]: Vector3): Geodetic {
  const fromAxis = Math.sqrt(x * x + y * y);
  if (fromAxis === 0 && z === 0) return { latitudeRad: 0, longitudeRad: 0, heightM: -SEMI_MAJOR_AXIS_M };
  // The normal through the point meets the axis e² N sin φ below the centre. Each pass gains two digits.
  let alongAxis = z / (1 - ECCENTRICITY_SQUARED);
  let radius = SEMI_MAJOR_AXIS_M;
  for (let pass = 0, change = Infinity; pass < 10 && change > 1e-8; pass++) {
    const sin = alongAxis / Math.sqrt(fromAxis * fromAxis + alongAxis * alongAxis);
    radius = primeVerticalRadius(sin);
    const next = z + radius * ECCENTRICITY_SQUARED * sin;
    change = Math.abs(next - alongAxis);
    alongAxis = next;
  }
  const heightM = Math.sqrt(fromAxis * fromAxis + alongAxis * alongAxis) - radius;
  return { latitudeRad: Math.atan2(alongAxis, fromAxis), longitudeRad: Math.atan2(y, x), heightM };
}

/** The east, north and up axes at a place, as rows in earth-fixed coordinates: `rotate` takes ECEF vectors to ENU. */
export function enuAxes({ latitudeRad, longitudeRad }: Geodetic): Matrix3 {
  const sinLat = Math.sin(latitudeRad), cosLat = Math.cos(latitudeRad);
  const sinLon = Math.sin(longitudeRad), cosLon = Math.cos(longitudeRad);
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
}

/** `place` moved by a short way east, north and up. */
export function displaced({ latitudeRad, longitudeRad, heightM }: Geodetic, [east, north, up]: Vector3): Geodetic {
  const sin = Math.sin(latitudeRad);
  return {
    latitudeRad: latitudeRad + north / (meridianRadius(sin) + heightM),
    longitudeRad: longitudeRad + east / ((primeVerticalRadius(sin) + heightM) * Math.cos(latitudeRad)),
    heightM: heightM + up,
  };
}

/** The azimuth (clockwise from north, 0 to 2π) and elevation of an earth-fixed vector, given the local `axes`. */
export function lookAngles(axes: Matrix3, towards: Vector3): { azimuthRad: number; elevationRad: number } {
  const [east, north, up] = rotate(axes, towards);
  const azimuth = Math.atan2(east, north);
  return {
    azimuthRad: azimuth < 0 ? azimuth + 2 * Math.PI : azimuth,
    elevationRad: Math.atan2(up, norm([east, north, 0])),
  };
}
