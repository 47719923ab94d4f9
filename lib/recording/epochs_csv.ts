import { csvLine } from "../io/csv_writer.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { EpochSolution, ProcessedEpoch } from "./epoch.ts";

export const EPOCHS_HEADER = "week,tow_s,x_m,y_m,z_m,lat_deg,lon_deg,height_m,satellites,status,excluded,reason," +
  "elapsed_s,filter,used,rivals,excluded_doppler,statistic,dof,critical,mdb_m,step_mdb_m,hpl_m,vpl_m,alarm," +
  "monitor_ratio,noise_scale,sigma_east_m,sigma_north_m,sigma_up_m,clock_m," +
  "v_east_mps,v_north_mps,v_up_mps,roll_deg,pitch_deg,heading_deg,faults_covered,unused,down_weighted,reflection_m,error_h_m,error_v_m,imu_covered\n";

const POWERS = Array.from({ length: 10 }, (_, decimals) => 10 ** decimals);

/** Like `toFixed`, which would take a fifth of the time of a long file, but without "-0.00". */
function fixed(value: number | null, decimals: number): string {
  if (value === null) return "";
  const power = POWERS[decimals], units = Math.round(Math.abs(value) * power);
  if (!(units < 1e15)) return value === Infinity ? "inf" : String(value);
  const whole = Math.floor(units / power);
  return `${value < 0 && units > 0 ? "-" : ""}${whole}.${String(power + units - whole * power).slice(1)}`;
}

function triple(values: Vector3 | undefined, decimals: number): string {
  return values ? `${fixed(values[0], decimals)},${fixed(values[1], decimals)},${fixed(values[2], decimals)}` : ",,";
}

function place(solution: EpochSolution | null): string {
  if (!solution) return ",,,,,";
  const { positionM, latitudeDeg, longitudeDeg, heightM } = solution;
  return `${triple(positionM, 3)},${fixed(latitudeDeg, 8)},${fixed(longitudeDeg, 8)},${fixed(heightM, 3)}`;
}

/** One line of epochs.csv. Only the reason can hold text that is not navfault's own. */
export function epochLine(epoch: ProcessedEpoch): string {
  const { time, solution, used, test, monitorRatio } = epoch;
  return `${time.week},${Math.round(time.towS * 1e7) / 1e7},${place(solution)},${used.length},${epoch.status},` +
    `${epoch.excluded.join(" ")},${csvLine([epoch.reason]).slice(0, -1)},${epoch.elapsedS},` +
    `${epoch.filter},${used.join(" ")},${epoch.rivals.map((set) => set.join("+")).join(" ")},` +
    `${epoch.excludedDoppler.join(" ")},` +
    `${test ? `${fixed(test.statistic, 2)},${test.dof},${fixed(test.critical, 2)}` : ",,"},` +
    `${fixed(epoch.mdbM, 1)},${fixed(epoch.stepMdbM, 1)},${fixed(epoch.hplM, 1)},${fixed(epoch.vplM, 1)},` +
    `${monitorRatio === null ? "" : monitorRatio > 1},${fixed(monitorRatio, 3)},${fixed(epoch.noiseScale, 2)},` +
    `${triple(solution?.sigmaM, 2)},${fixed(solution && solution.clockM, 2)},` +
    `${triple(solution?.velocityMps, 3)},${triple(solution?.attitudeDeg, 2)},` +
    `${epoch.faultsCovered},${epoch.unused.map(({ label, cause }) => `${label}:${cause}`).join(" ")},` +
    `${epoch.downWeighted.join(" ")},${fixed(epoch.reflectionM, 2)},${fixed(epoch.errorHM, 2)},` +
    `${fixed(epoch.errorVM, 2)},${epoch.imuCovered ?? ""}\n`;
}

/** The text of epochs.csv, as `navfault process` writes it. */
export function epochsCsv(epochs: readonly ProcessedEpoch[]): string {
  return EPOCHS_HEADER + epochs.map(epochLine).join("");
}
