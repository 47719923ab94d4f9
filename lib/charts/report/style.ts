import { COLORS, FONT_FAMILY } from "../theme.ts";

const LIGHT = `--ink: ${COLORS.ink}; --muted: ${COLORS.muted}; --rule: ${COLORS.grid}; --paper: ${COLORS.paper};
  --shade: #f6f8fa; --link: ${COLORS.primary}`;

export const STYLE = `
:root { ${LIGHT} }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --muted: #9ea7b3; --rule: #39414b; --paper: #14181e; --shade: #1f252d; --link: #6cb8f0;
    color-scheme: dark }
}
* { box-sizing: border-box }
html { scroll-padding-top: 3rem }
body { max-width: 792px; margin: 0 auto; padding: 0 16px 2rem; font: 15px/1.5 ${FONT_FAMILY}; color: var(--ink);
  background: var(--paper); overflow-wrap: break-word }
main { min-width: 0 }
h1 { font-size: 1.6rem; line-height: 1.2; margin: 1.5rem 0 0 }
h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; border-bottom: 1px solid var(--rule); break-after: avoid }
h3 { font-size: 1rem; margin: 1rem 0 .2rem; break-after: avoid }
a { color: var(--link) }
nav a { margin-right: .9em; display: inline-block }
small, .caption { color: var(--muted); font-size: 13px }
figure { margin: 1rem 0; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto }
.panels { display: flex; flex-wrap: wrap; gap: 8px 16px; justify-content: center }
.warnings { border-left: 4px solid ${COLORS.warning}; background: ${COLORS.warning}1f; padding: .5rem 1rem .5rem 2rem }
.keys { display: flex; flex-wrap: wrap; gap: 0 14px; list-style: none; margin: 0 0 4px; padding: 0; font-size: 13px }
.keys i { display: inline-block; width: 12px; height: 12px; margin-right: 5px; border: 6px solid; vertical-align: -1px }
.keys .line, .keys .dashed { width: 17px; height: 0; border-width: 2.5px 0 0; vertical-align: 3px }
.keys .dashed { border-top: 1.5px dashed }
.keys .dot, .keys .ring { border-radius: 50% }
.keys .ring { border-width: 2px }
.table { overflow: auto; max-height: 34rem; margin: .3rem 0 }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 7px; border-bottom: 1px solid var(--rule); vertical-align: top; text-align: left }
th { background: var(--shade); position: sticky; top: 0 }
tr { break-inside: avoid }
.n { text-align: right }
button, input { font: inherit; font-size: 13px; color: inherit }
button { min-width: 32px; padding: 4px 9px; border: 1px solid var(--rule); border-radius: 5px; background: var(--shade);
  cursor: pointer }
td button { min-width: 0; padding: 0; border: 0; background: none; cursor: text }
.scripted td button { color: var(--link); text-decoration: underline; cursor: pointer }
.controls, aside { display: none }
.scripted .controls { display: flex; flex-wrap: wrap; gap: 5px; align-items: center; padding: 5px 0; font-size: 13px }
.controls[role=toolbar] { position: sticky; top: 0; z-index: 2; background: var(--paper);
  box-shadow: 0 0 0 2px var(--paper) }
.live { position: relative; user-select: none; -webkit-user-select: none }
.scripted .live { cursor: crosshair; touch-action: pan-y pinch-zoom }
.cursor, .selection { position: absolute; top: 0; bottom: 36px; background: var(--ink); opacity: .35; pointer-events: none }
.selection { opacity: .12 }
.lines > div { top: 24px }
.live.track { outline: 1px solid var(--rule); overflow: hidden }
.live.track:focus-visible { outline: 2px solid var(--link) }
.scripted .live.track { cursor: grab; touch-action: none }
.track > div { pointer-events: none }
.tiles img { position: absolute; opacity: .6 }
.drawn { position: relative }
.with-tiles .track { color: ${COLORS.ink}; background: ${COLORS.paper} }
figure:not(.with-tiles) .tile-source { display: none }
.tile-source input { width: 100% }
.picked { fill: none; stroke: currentColor; stroke-width: 2 }
aside { background: var(--paper); font-size: 14px }
aside h2 { margin-top: .4rem }
aside svg { margin: 0 auto }
aside .table { max-height: none }
aside th { position: static }
aside th, aside td { padding: 2px 4px }
dl { display: grid; grid-template-columns: fit-content(55%) 1fr; gap: 1px 12px; font-size: 13px }
dt { color: var(--muted) }
dd { margin: 0; min-width: 0 }
body:not(.has-pick) #epoch, body:not(.has-pick) [data-do=close], .has-pick .hint { display: none }
#spoken { position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
@media screen and (min-width: 1100px) {
  .scripted { display: grid; grid-template-columns: minmax(0, 1fr) 380px; gap: 28px; max-width: 1300px }
  .scripted aside { display: block; position: sticky; top: 0; height: 100vh; overflow: auto; padding: 0 0 1rem 18px;
    border-left: 1px solid var(--rule) }
}
@media screen and (max-width: 1099.9px) {
  .scripted aside { display: block }
  .has-pick { padding-bottom: 48vh }
  .has-pick aside { position: fixed; inset: auto 0 0; z-index: 3; height: 45vh; overflow: auto; padding: 0 16px 1rem;
    border-top: 2px solid var(--muted) }
}
@media print {
  body { font-size: 13px; max-width: none; padding: 0 }
  nav, .scripted .controls, .tile-source, .on-screen { display: none }
  .has-pick aside { display: block; break-before: page }
  .table { max-height: none; overflow: visible }
  th { position: static }
  tr:nth-child(n + 31):has(button) { display: none }
  .table:has(tr:nth-child(31) button)::after { content: "Only the first 30 of these rows are printed." }
  svg { max-height: 21cm }
  .scripted td button { color: inherit; text-decoration: none }
}
body:not(.scripted) .on-screen { display: none }`;
