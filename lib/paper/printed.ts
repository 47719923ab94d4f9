/**
 * The paper's equations as it prints them, with mathjs and jStat to write more. It has its own entry point because those
 * two are slow to load.
 *
 * @module
 */
export { default as jStat } from "jstat";
export * as math from "mathjs";
export { adjustAsPrinted, type PrintedAdjustment, toLeastSquares } from "../dia/printed_form.ts";
export { sideBySide } from "./side_by_side.ts";
