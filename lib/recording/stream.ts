import { InputError } from "../check/errors.ts";
import { openObservationFile } from "../io/observation_file.ts";
import type { RawEpoch } from "../gnss/measurements.ts";
import { NOISE_WINDOW } from "../gnss/noise_levels.ts";
import { surveyStrengths } from "../gnss/signal_strength.ts";
import { secondsBetween } from "../earth/time.ts";
import { parseConfig, type RecordingConfig, type Settings } from "./config.ts";
import { Pipeline } from "./pipeline.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import { Injector } from "./injection.ts";
import type { FilterSetup } from "./filter_setup.ts";
import type { ImuInput } from "./imu_input.ts";
import { loadNavigation } from "./navigation_input.ts";
import { named, type RecordingFiles } from "./sources.ts";
import { describeUnusable, type RecordingSummary, Tally } from "./summary.ts";

function isPlainSnapshot({ dynamics, monitor, protection }: Settings): boolean {
  return dynamics === "none" && monitor === undefined && protection.basis !== "sub-filters";
}

/** The noise is first learnt from a minute, or from as many epochs as a minute has at 1 Hz. */
function isOpening(epoch: RawEpoch, index: number, [first]: readonly RawEpoch[]): boolean {
  return index < NOISE_WINDOW || secondsBetween(first.time, epoch.time) < NOISE_WINDOW - 0.5;
}

async function firstEpochs(batches: AsyncIterator<RawEpoch[]>): Promise<RawEpoch[]> {
  let epochs: RawEpoch[] = [];
  for (let next; epochs.every(isOpening) && !(next = await batches.next()).done;) epochs = epochs.concat(next.value);
  return epochs;
}

/**
 * Processes a recording of any length in bounded memory, handing each epoch to `onEpoch` as it is decided. Otherwise
 * the same as `processRecording`.
 */
export async function streamRecording(
  files: RecordingFiles,
  config: RecordingConfig,
  onEpoch: (epoch: ProcessedEpoch) => void,
): Promise<RecordingSummary> {
  const settings = parseConfig(config), injector = new Injector(settings.inject);
  const { name, content, sizeBytes } = named(files.observations, "observations");
  const navigationFiles = [files.navigation].flat().map((file) => named(file, "navigation"));
  const imuFile = files.imu === undefined ? undefined : named(files.imu, "imu");
  if (imuFile?.content === content && typeof content !== "string" && !(content instanceof Uint8Array)) {
    throw new InputError(
      "a stream can be read only once; open the file once for the observations and once for the IMU",
    );
  }
  const observations = await openObservationFile(content, { name, sizeBytes, systems: settings.systems });
  let imu: ImuInput | undefined;
  try {
    const head = await firstEpochs(observations.batches[Symbol.asyncIterator]()), start = head[0].time;
    const navigation = await loadNavigation(navigationFiles, start, settings.ionosphere, settings.systems);
    if (imuFile) imu = await (await import("./imu_input.ts")).ImuInput.open(imuFile, settings, start);
    const reference = files.reference === undefined
      ? undefined
      : await (await import("./reference_input.ts")).loadReference(files.reference, start);
    const { dynamics = "kinematic" } = settings, { store, klobuchar } = navigation;
    const rehearsal = head.filter(isOpening);
    const strengths = surveyStrengths(rehearsal, observations.prescribesDbHz);
    const pipeline = new Pipeline({
      settings,
      injector,
      start,
      store,
      klobuchar,
      reference: reference?.at,
      hasImu: !!imu,
      strongDbHz: strengths.strongDbHz,
      moves: !!imu || dynamics === "kinematic",
    });
    const hasDoppler = settings.doppler &&
      rehearsal.some(({ observations }) => observations.some(({ dopplerHz }) => dopplerHz !== undefined));
    const filterSetup: FilterSetup = !imu && isPlainSnapshot(settings)
      ? {}
      : (await import("./filter_setup.ts")).assemble(settings, pipeline, hasDoppler, imu?.sensor);

    const tally = new Tally();
    let end = start;
    const take = async (epochs: readonly RawEpoch[]): Promise<void> => {
      for (const raw of epochs) {
        if (imu) await imu.readUpTo(raw.time);
        const epoch = pipeline.process(raw, filterSetup);
        end = raw.time;
        tally.add(epoch, pipeline.fastScales);
        imu?.observe(epoch, pipeline.dopplerVelocityMps);
        onEpoch(epoch);
      }
    };
    pipeline.rehearse(rehearsal);
    await take(head);
    for await (const batch of observations.batches) await take(batch);

    const durationS = secondsBetween(start, end), read = observations.summary();
    const { epochs, statuses, exclusions, filters } = tally, { markerName, receiver } = read;
    const warnings = [
      ...read.warnings,
      ...navigation.warnings,
      ...navigation.checkCoverage(end, read.systems),
      ...await imu?.finish({ durationS, hasDoppler }) ?? [],
      ...imu && dynamics !== "kinematic" ? [`the dynamics "${dynamics}" do not apply with an IMU`] : [],
      ...reference?.finish(durationS) ?? [],
      ...describeUnusable(pipeline.unusable),
      ...injector.finish(durationS),
      ...tally.warnings(imu !== undefined, pipeline.rules.systemFaults),
    ];
    const notes = [
      ...read.notes.map((note) => `${name}: ${note}`),
      ...read.hasImu && !imu ? [`${name}: it also holds sensor rows; to use them, give it as the IMU file too`] : [],
      ...strengths.note ? [`${name}: ${strengths.note}`] : [],
      ...settings.clock ? ["the key clock has no effect: the receiver's clocks are found afresh at every epoch"] : [],
      ...navigation.notes,
      ...imu?.notes ?? [],
    ];
    const counts = { epochs, statuses, exclusions, filters };
    return { name, markerName, receiver, start, durationS, ...counts, injected: settings.inject, warnings, notes };
  } finally {
    await observations.close();
    await imu?.close();
  }
}
