// The faults and tests of each figure. The notebooks write the same choices in the open, and a test holds them equal.
import { InputError } from "../../check/errors.ts";
import type { ChartOptions } from "../../charts/compose.ts";
import { setTests } from "../../dia/detection.ts";
import type { Label } from "../../dia/model.ts";
import { correlationMatrix } from "../../dia/separability.ts";
import { type Experiment, POSITION_STATES } from "../experiment.ts";
import { faultsOn } from "../wording.ts";
import { flightFigureOptions, skyFigureOptions } from "./flight.ts";
import { barFigureLayout, correlationFigureLayout, type FigureTests } from "./test_values.ts";
import { arrowFigureLayout } from "./test_vectors.ts";

export const FIGURE_COUNT = 12;

/** What the paper's figure of that number shows, ready to be drawn with any document. */
export function figureOptions(experiment: Experiment, number: number): ChartOptions {
  const { satellites, faultM, risk, fit } = experiment;
  const states = POSITION_STATES;
  const sets = (size: number, among: readonly Label[]): FigureTests => (each) => setTests(each, size, { among, risk });
  const bothSigns = (members: readonly Label[]) => [faultsOn(members, faultM), faultsOn(members, -faultM)];
  const pseudoranges = (sizeM: number) => {
    const cases = satellites.slice(0, 2).map((label) => ({ [label]: sizeM }));
    return barFigureLayout(experiment, { number, cases, tests: sets(1, satellites), correlations: true });
  };
  const pairs = (among: readonly Label[]) =>
    barFigureLayout(experiment, { number, cases: bothSigns(among.slice(0, 2)), tests: sets(2, among) });
  const arrows = (size: number, among: readonly Label[]) =>
    arrowFigureLayout(experiment, {
      number,
      faults: faultsOn(among.slice(0, size), faultM),
      tests: sets(size, among),
    });

  const figures: Record<number, () => ChartOptions> = {
    1: () => skyFigureOptions(experiment),
    2: () => flightFigureOptions(experiment),
    3: () => pseudoranges(faultM),
    4: () => pseudoranges(-faultM),
    5: () =>
      barFigureLayout(experiment, { number, cases: states.flatMap((x) => bothSigns([x])), tests: sets(1, states) }),
    6: () => correlationFigureLayout({ number, labels: states, correlations: correlationMatrix(fit, states) }),
    7: () => pairs(satellites),
    8: () => pairs(states),
    9: () => arrows(1, satellites.slice(0, 4)),
    10: () => arrows(2, satellites.slice(0, 4)),
    11: () => arrows(1, [...states, "Xv"]),
    12: () => arrows(2, [...states, "Xv"]),
  };
  if (!figures[number]) throw new InputError(`the paper has Figures 1 to ${FIGURE_COUNT}, but no Figure ${number}`);
  return figures[number]();
}
