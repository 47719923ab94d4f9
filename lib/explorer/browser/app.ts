// Holds the view, and keeps the controls, the simulation, the results and the address in step with it.
import { InputError } from "../../check/errors.ts";
import type { KalmanEpoch } from "../../dia/model.ts";
import type { Scenario } from "../../sim/scenario_schema.ts";
import { addressOf, viewAt } from "../address.ts";
import type { OpenedFile } from "../opened_file.ts";
import { type Readout, readOut, readOutModel } from "../readout.ts";
import { backgroundOf, fileView, scenarioOf, simulationKey, type View } from "../view.ts";
import { find, notify, setAttribute, type Store } from "./dom.ts";
import { faultControls } from "./fault_controls.ts";
import { fileControls } from "./file_controls.ts";
import { addressRecorder } from "./history.ts";
import { presetControls } from "./preset_controls.ts";
import { results } from "./results.ts";
import { settingsControls } from "./settings_controls.ts";
import type { Simulator } from "./simulator.ts";
import { skyControls } from "./sky_controls.ts";

/** An address cannot hold a file, so all views of one share this. */
const FILE_ADDRESS = "#file";

export class App implements Store {
  view: View;
  /** What the results on the page were read from. */
  readout?: Readout;
  readonly #pageScenario: Scenario;
  readonly #simulate: Simulator;
  readonly #record = addressRecorder();
  readonly #showResults = results(this);
  readonly #faults = faultControls(this);
  readonly #presets = presetControls(this);
  readonly #controls: ((view: View) => void)[];
  #flown?: { key: string; epoch: KalmanEpoch };
  #isFlying = false;
  #drawn?: { address: string; design: string };
  /** The last view of a file, for the browser's Forward button. */
  #lastOfFile?: View;

  constructor(pageScenario: Scenario, simulate: Simulator) {
    this.#pageScenario = pageScenario;
    this.#simulate = simulate;
    this.view = fileView(pageScenario);
    const files = fileControls((file) => this.reset(file));
    this.#controls = [files, this.#faults.show, skyControls(this), settingsControls(this), this.#presets.show];
  }

  get base(): Scenario {
    return this.#baseOf(this.view);
  }

  #baseOf({ file }: View): Scenario {
    return file?.scenario ?? this.#pageScenario;
  }

  /** Shows `file` as it is, or else the page's own scenario. */
  reset(file?: OpenedFile): void {
    this.commit(fileView(this.#pageScenario, file));
  }

  /** Shows the view at `address`, or says what is wrong with it. */
  open(address: string): void {
    const { view, problem } = address !== FILE_ADDRESS ? viewAt(this.#pageScenario, address) : {
      view: this.#lastOfFile ?? fileView(this.#pageScenario),
      problem: this.#lastOfFile ? undefined : "An address does not hold the file that was open. Open that file again.",
    };
    notify(problem);
    this.preview(view);
    this.#presets.recognise(view);
  }

  preview(view: View): void {
    this.view = view;
    for (const show of this.#controls) show(view);
    if (!this.#isFlying) void this.#catchUp();
  }

  commit(view: View, source?: string): void {
    try {
      if (view.file?.model) readOutModel(view);
      else scenarioOf(this.#baseOf(view), view);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.#refuse(`That setting cannot be used: ${error.message}`, this.view);
    }
    notify();
    this.preview(view);
    if (view.file) this.#lastOfFile = view;
    this.#record(view.file ? FILE_ADDRESS : addressOf(view), source);
  }

  #refuse(message: string, fallback: View): void {
    this.commit(fallback);
    notify(message);
  }

  #needsFlight(view: View): boolean {
    return !view.file?.model && this.#flown?.key !== simulationKey(this.#baseOf(view), view);
  }

  /** Draws at once if the epoch at hand serves the view. Otherwise flies, skipping views that are overtaken meanwhile. */
  async #catchUp(): Promise<void> {
    while (this.#needsFlight(this.view)) {
      const { view, base } = this;
      this.#setFlying(true);
      const flight = await this.#simulate(backgroundOf(base, view));
      if (view.file !== this.view.file) continue;
      if ("failure" in flight) return this.#recover(flight.failure, view);
      this.#flown = { key: simulationKey(base, view), epoch: flight.epoch };
      if (this.#needsFlight(this.view)) this.#draw(view);
    }
    this.#setFlying(false);
    this.#draw(this.view);
  }

  #setFlying(isFlying: boolean): void {
    this.#isFlying = isFlying;
    setAttribute(find("#results"), "aria-busy", isFlying);
  }

  #recover(cause: string, failed: View): void {
    this.#setFlying(false);
    const fallback = this.readout?.view ?? fileView(this.#pageScenario);
    if (failed.file !== fallback.file) {
      this.#refuse(`${failed.file?.name ?? "The scenario"} cannot be simulated: ${cause}`, fallback);
    } else if (addressOf(fallback) === addressOf(failed)) notify(`The scenario cannot be simulated: ${cause}`);
    else this.#refuse(`That setting cannot be used: ${cause}`, fallback);
  }

  #draw(view: View): void {
    const { file, isNoiseFree, alpha } = view;
    const address = `${addressOf(view)} ${isNoiseFree}`, isNewFile = file !== this.readout?.view.file;
    if (address === this.#drawn?.address && !isNewFile) return;
    const readout = file?.model ? readOutModel(view) : readOut(this.#baseOf(view), view, this.#flown!.epoch);
    const design = JSON.stringify([this.#flown?.key, alpha, readout.shown]);
    const isNewDesign = isNewFile || design !== this.#drawn?.design;
    this.readout = readout;
    this.#drawn = { address, design };
    if (isNewDesign) this.#faults.scale(readout);
    this.#showResults(readout, isNewDesign);
  }
}
