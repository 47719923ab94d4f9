// The sensors, the risk, and what the charts compare.
import { IMU_GRADES, type ImuGrade } from "../../ins/sensor_noise.ts";
import { type Group, groupsOf } from "../elements.ts";
import { changed, type View } from "../view.ts";
import { find, keyedChildren, onNumber, setText, setValue, type Store } from "./dom.ts";

const USUAL_ALPHAS = [0.1, 0.05, 0.01, 0.001, 1e-4, 1e-5, 1e-6, 1e-7];

export function settingsControls(store: Store): (view: View) => void {
  const [grade, alpha, group, arrows] = ["#grade", "#alpha", "#group", "#arrows"].map((id) =>
    find<HTMLSelectElement>(id)
  );
  const [epoch, seed, rates, rateSigma, noiseFree] = ["#epoch", "#seed", "#rates", "#rate-sigma", "#noise-free"].map((
    id,
  ) => find<HTMLInputElement>(id));
  const set = (changes: Partial<View>) => store.commit(changed(store.view, changes));
  grade.append(...Object.keys(IMU_GRADES).map((name) => new Option(name)));
  const alphaOptions = keyedChildren(alpha, (value) => new Option(value));

  grade.addEventListener("change", () => set({ grade: grade.value as ImuGrade }));
  alpha.addEventListener("change", () => set({ alpha: Number(alpha.value) }));
  group.addEventListener("change", () => set({ group: group.value as Group }));
  arrows.addEventListener("change", () => set({ arrows: arrows.value as View["arrows"] }));
  rates.addEventListener("change", () => set({ rangeRates: rates.checked }));
  noiseFree.addEventListener("change", () => set({ isNoiseFree: noiseFree.checked }));
  onNumber(rateSigma, (rangeRateSigmaMps) => set({ rangeRateSigmaMps }));
  onNumber(epoch, (epochS) => set({ epochS }));
  onNumber(seed, (value) => set({ seed: value }));
  find("#next-seed").addEventListener("click", () => set({ seed: store.view.seed + 1 }));

  function offerFor(view: View): void {
    const groups = Object.entries(groupsOf(view)), model = view.file?.model;
    group.replaceChildren(...groups.map(([value, name]) => new Option(name, value)));
    find("#compare").hidden = groups.length === 1;
    epoch.max = String(store.base.durationS);
    setText(find("#description"), model ? "" : store.base.description);
  }

  let last: View | undefined;
  return (view) => {
    if (!last || view.file !== last.file) offerFor(view);
    last = view;
    noiseFree.checked = view.isNoiseFree ?? false;
    alphaOptions([...new Set([...USUAL_ALPHAS, view.alpha])].sort((a, b) => b - a).map(String));
    setValue(alpha, view.alpha);
    setValue(grade, view.grade);
    setValue(group, view.group);
    setValue(arrows, view.arrows);
    setValue(epoch, view.epochS);
    setValue(seed, view.seed);
    setValue(rateSigma, view.rangeRateSigmaMps);
    rates.checked = view.rangeRates;
    rateSigma.disabled = !view.rangeRates;
  };
}
