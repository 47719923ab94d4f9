// The public recordings, with where their antennas truly were.
import { join } from "node:path";
import { ungzip } from "pako";
import { toGeodetic } from "../../lib/earth/wgs84.ts";
import type { RecordingFiles } from "../../lib/mod.ts";
import { RADIANS_PER_DEGREE, type Vector3 } from "../../lib/numeric/vector3.ts";
import { type Need, recording } from "./support.ts";

function point(positionM: Vector3) {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(positionM);
  return { latitudeDeg: latitudeRad / RADIANS_PER_DEGREE, longitudeDeg: longitudeRad / RADIANS_PER_DEGREE, heightM };
}

const hourly = (...systems: string[]) => systems.flatMap((system) => [`${system}-1.nav`, `${system}-2.nav`]);

export const RECORDINGS = {
  "gsi-0759": { obs: "07590920.05o", nav: ["07590920.05n"], truth: point([-3976219.5082, 3382372.5671, 3652512.9849]) },
  "septentrio": {
    ...{ obs: "base.obs", nav: ["base.nav"] },
    truth: { latitudeDeg: 35.134707705, longitudeDeg: 136.977577939, heightM: 104.853 },
  },
  "rinex4-kms3": {
    ...{ obs: "KMS300DNK_R_20221591000_01H_30S_MO.crx", nav: ["KMS300DNK_R_20221591000_01H_MN.rnx.gz"] },
    truth: point([3516213.4380, 781859.8595, 5246037.9660]),
  },
  "walk": { obs: "walk.obs", nav: ["walk.nav"], truth: "reference.csv" },
  "tokyo-2020": { obs: "rover.obs.gz", nav: ["rover.nav"], truth: "truth.csv" },
  "beijing-2025": { obs: "rover.obs.gz", nav: ["rover.nav.gz"], truth: "truth.nmea" },
  "toulouse-2024": {
    ...{ obs: "TLSE_1800_01H_30S.crx.gz", nav: ["g27_flag_cleared.nav.gz"] },
    truth: { latitudeDeg: 43.560701772, longitudeDeg: 1.480892692, heightM: 207.814 },
  },
  "storm-2003/AMC2": {
    ...{ obs: "amc23030.03o.gz", nav: ["brdc3030.03n.gz"] },
    truth: { latitudeDeg: 38.803124306, longitudeDeg: -104.524593657, heightM: 1911.408 },
  },
  "storm-2003/GARL": {
    ...{ obs: "garl3030.03o.gz", nav: ["brdc3030.03n.gz"] },
    truth: { latitudeDeg: 40.416526999, longitudeDeg: -119.355457, heightM: 1640.227 },
  },
  "berlin-2016": { obs: "rover.obs", nav: ["gps.nav", "glonass.nav"], truth: "truth.csv" },
  "hong-kong-2019": { obs: "rover.obs", nav: ["gps.nav", "beidou.nav"], truth: "truth.csv" },
  "hong-kong-2020-static": { obs: "rover.obs", nav: hourly("gps", "glonass", "galileo", "beidou"), truth: "truth.csv" },
  "android-2016": {
    ...{ obs: "gnss_log.txt", nav: ["gps.nav"] },
    truth: { latitudeDeg: 37.422578, longitudeDeg: -122.081678, heightM: -28 },
  },
};

export type Site = keyof typeof RECORDINGS;
export const OPEN_SKY = ["gsi-0759", "septentrio", "rinex4-kms3", "walk"] as const;
/** For the horizontal error at 95 %. */
export const CITY_TARGETS_M = {
  "beijing-2025": 14,
  "berlin-2016": 15,
  "hong-kong-2019": 6,
  "hong-kong-2020-static": 3.5,
  "android-2016": 6,
};
export const CITIES = Object.keys(CITY_TARGETS_M) as (keyof typeof CITY_TARGETS_M)[];

/** The folder of a site. One folder may hold several stations. */
export function folderOf(site: Site): Need {
  return recording(site.split("/")[0]);
}

export function pathOf(site: Site, name: string): string {
  return join(folderOf(site).path, name);
}

/** A file's text, whether or not it is compressed with gzip. */
export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes[0] === 0x1f ? ungzip(bytes) : bytes);
}

export function filesOf(
  site: Site,
  withImu = false,
): RecordingFiles & { observations: Uint8Array; navigation: Uint8Array[] } {
  const { obs, nav, truth } = RECORDINGS[site], read = (name: string) => Deno.readFileSync(pathOf(site, name));
  return {
    observations: read(obs),
    navigation: nav.map(read),
    imu: withImu ? read(site === "tokyo-2020" ? "imu.csv.gz" : "imu.csv") : undefined,
    reference: typeof truth === "string" ? read(truth) : truth,
  };
}
