// Protection levels on a real station, whose noise is not what any model says.
import { join } from "node:path";
import { processRecording } from "navfault";
import { enuAxes, toGeodetic } from "../../lib/earth/wgs84.ts";
import { rotate, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { assert } from "../assert.ts";
import { recording, testWith } from "./support.ts";

const data = recording("gsi-0759");
const STATION_M: Vector3 = [-3976219.5082, 3382372.5671, 3652512.9849];
const FAULTS = [
  [],
  ...["G11", "G20", "G28"].flatMap((id) => [[`${id}:+0.003/s@300`], [`${id}:+8@300`], [`${id}:+100@300`]]),
];
const MODES = [
  ["none", "snapshot"],
  ["static", "snapshot"],
  ["static", "sub-filters"],
  ["kinematic", "sub-filters"],
] as const;

for (const [dynamics, basis] of MODES) {
  testWith(
    `${basis} levels bound a station's error with ${dynamics} dynamics, under ramps and steps`,
    [data],
    async () => {
      const [observations, navigation] = ["o", "n"].map((type) =>
        Deno.readFileSync(join(data.path, `07590920.05${type}`))
      );
      const axes = enuAxes(toGeodetic(STATION_M));
      for (const inject of FAULTS) {
        const { epochs } = await processRecording({ observations, navigation }, {
          dynamics,
          inject,
          protection: { basis },
        });
        const bounded = epochs.filter(({ hplM }) => hplM !== null);
        assert(bounded.length > 0.9 * epochs.length, `${inject}: levels at ${bounded.length} epochs`);
        for (const { solution, hplM, vplM, elapsedS } of bounded) {
          const [east, north, up] = rotate(axes, subtract(solution!.positionM, STATION_M));
          assert(Math.hypot(east, north) <= hplM! && Math.abs(up) <= vplM!, `${inject} at ${elapsedS} s`);
        }
      }
    },
  );
}
