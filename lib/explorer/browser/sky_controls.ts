// The skyplot with a handle over each satellite, and the table of the same numbers.
import type { Label } from "../../dia/model.ts";
import { skyCard } from "../cards.ts";
import { directionAt, nudged } from "../sky_moves.ts";
import { MOST_SATELLITES, type View, withNewSatellite, withoutSatellite, withSatellite } from "../view.ts";
import { find, fromTemplate, keyedChildren, onNumber, setAttribute, setText, setValue, type Store } from "./dom.ts";
import { LiveChart } from "./live_chart.ts";

const COLUMNS = {
  azimuthDeg: "azimuth in degrees",
  elevationDeg: "elevation in degrees",
  sigmaM: "σ in metres",
} as const;
const KEYS = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

function remove(label: Label, store: Store): void {
  if (store.view.satellites.length === 1) return;
  store.commit(withoutSatellite(store.view, label));
  find("#add-satellite").focus({ preventScroll: true });
}

function followPointer(handle: HTMLElement, label: Label, store: Store): void {
  handle.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    handle.setPointerCapture(press.pointerId);
    // The satellite keeps its offset from the pointer, so that taking hold of it does not move it.
    const held = handle.getBoundingClientRect();
    const [dx, dy] = [held.x + held.width / 2 - press.clientX, held.y + held.height / 2 - press.clientY];
    handle.onpointermove = ({ clientX, clientY }) => {
      const { x, y, width } = find("#sky .horizon circle").getBoundingClientRect(), radius = width / 2;
      const direction = directionAt((clientX + dx - x) / radius - 1, 1 - (clientY + dy - y) / radius);
      store.preview(withSatellite(store.view, label, direction));
    };
  });
  const release = () => {
    handle.onpointermove = null;
    store.commit(store.view);
  };
  handle.addEventListener("pointerup", release);
  handle.addEventListener("pointercancel", release);
}

function createHandle(label: Label, store: Store): HTMLElement {
  const handle = fromTemplate("handle");
  handle.dataset.label = label;
  followPointer(handle, label, store);
  handle.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Delete") return remove(label, store);
    const moved = nudged(store.view.satellites.find((one) => one.label === label)!, event.key, event.shiftKey ? 10 : 2);
    if (!moved) return;
    event.preventDefault();
    store.commit(withSatellite(store.view, label, moved), `move ${label}`);
  });
  return handle;
}

function createRow(label: Label, store: Store): HTMLElement {
  const row = fromTemplate("satellite");
  setText(find("th", row), label);
  row.querySelectorAll("input").forEach((input, i) => {
    input.ariaLabel = `${label} ${COLUMNS[KEYS[i]]}`;
    onNumber(input, (value) => store.commit(withSatellite(store.view, label, { [KEYS[i]]: value }), `move ${label}`));
  });
  const button = find("button", row);
  button.ariaLabel = `Remove ${label}`;
  button.addEventListener("click", () => remove(label, store));
  return row;
}

export function skyControls(store: Store): (view: View) => void {
  const handles = keyedChildren(find("#handles"), (label) => createHandle(label, store));
  const rows = keyedChildren(find("#satellites tbody"), (label) => createRow(label, store));
  const add = find("#add-satellite");
  add.addEventListener("click", () => {
    if (store.view.satellites.length < MOST_SATELLITES) store.commit(withNewSatellite(store.view));
  });

  function placeHandles(): void {
    if (store.view.file?.model) return;
    const { satellites } = store.view, dots = document.querySelectorAll("#sky .satellites circle");
    handles(satellites.map(({ label }) => label)).forEach((handle, i) => {
      const { label, azimuthDeg, elevationDeg } = satellites[i];
      handle.style.translate = `${dots[i].getAttribute("cx")}px ${dots[i].getAttribute("cy")}px`;
      setAttribute(handle, "aria-label", `Move ${label}`);
      setAttribute(handle, "aria-valuenow", elevationDeg);
      setAttribute(handle, "aria-valuetext", `azimuth ${azimuthDeg}°, elevation ${elevationDeg}°`);
    });
  }

  const chart = new LiveChart(find("#sky"), store, placeHandles);
  let drawn = "";
  return (view) => {
    if (view.file?.model) return;
    const { satellites } = view;
    rows(satellites.map(({ label }) => label)).forEach((row, i) => {
      row.querySelectorAll("input").forEach((input, k) => setValue(input, satellites[i][KEYS[k]]));
      setAttribute(find("button", row), "aria-disabled", satellites.length === 1);
    });
    setAttribute(add, "aria-disabled", satellites.length >= MOST_SATELLITES);
    const signature = JSON.stringify([satellites, [...view.faults.keys()]]);
    if (signature === drawn) return;
    drawn = signature;
    chart.show(skyCard(view));
    placeHandles();
  };
}
