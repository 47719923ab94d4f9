/// <reference lib="dom" />
import type { LivePart } from "../data.ts";
import { drawOverTime, timeAxis, type TimeView, wholeSpan } from "../drawing/over_time.ts";
import { px, svgOf } from "../drawing/shapes.ts";
import type { PageState } from "./page_state.ts";

/** A pointer that moves less than this many pixels has clicked. */
export const CLICK_SLACK = 5;

/** A click picks an epoch, a drag zooms to a stretch, and a double click shows everything. */
export function attachTimeChart(
  holder: HTMLElement,
  part: Exclude<LivePart, { kind: "track" }>,
  state: PageState,
): void {
  const { rows, timeLabel } = state.data;
  const view = (): TimeView => ({ rows, timeLabel, spanS: state.spanS, width: holder.clientWidth });
  const across = (event: MouseEvent): number => event.clientX - holder.getBoundingClientRect().left;
  const timeAt = (x: number): number => {
    const [left, right] = timeAxis(view()).pixels, [fromS, toS] = state.spanS;
    return fromS + (toS - fromS) * Math.max(0, Math.min(1, (x - left) / (right - left)));
  };
  let drawnFor = "", pressedAt: number | null = null;

  const band = (from: number, width: number, name: string): void => {
    holder.querySelector(`.${name}`)?.remove();
    if (width > 0) {
      holder.insertAdjacentHTML("beforeend", `<div class="${name}" style="left:${px(from)}px;width:${width}px"></div>`);
    }
  };
  state.redraws.push(() => {
    const now = view(), wanted = `${now.width} ${now.spanS}`, pickedS = rows.timeS[state.picked ?? -1];
    if (drawnFor !== wanted) holder.innerHTML = svgOf(drawOverTime(part, now), part.title);
    drawnFor = wanted;
    band(timeAxis(now).at(pickedS) - 1, pickedS >= now.spanS[0] && pickedS <= now.spanS[1] ? 2 : 0, "cursor");
  });

  holder.onpointerdown = (event) => {
    if (event.button !== 0) return;
    pressedAt = across(event);
    holder.setPointerCapture(event.pointerId);
  };
  holder.onpointermove = (event) => {
    if (pressedAt !== null) band(Math.min(pressedAt, across(event)), Math.abs(across(event) - pressedAt), "selection");
  };
  holder.onpointercancel = holder.onpointerup = (event) => {
    const from = pressedAt, to = across(event), x = timeAxis(view());
    pressedAt = null;
    band(0, 0, "selection");
    if (from === null || event.type === "pointercancel") return;
    if (Math.abs(to - from) > CLICK_SLACK) state.show([timeAt(Math.min(from, to)), timeAt(Math.max(from, to))]);
    else state.pickNear((row) => Math.abs(x.at(rows.timeS[row]) - x.at(timeAt(to))), 2);
  };
  holder.ondblclick = () => state.show(wholeSpan(rows));
  // The wheel alone scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
  holder.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    state.zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 50)), timeAt(across(event)));
  }, { passive: false });
}
