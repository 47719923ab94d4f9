/// <reference lib="dom" />
import type { Scenario } from "../../sim/scenario_schema.ts";
import type { View } from "../view.ts";

/** How controls read and change the view. */
export interface Store {
  readonly view: View;
  /** The scenario that the view changes: an opened one, or else the page's. */
  readonly base: Scenario;
  /** Shows `view` while a gesture lasts. */
  preview(view: View): void;
  /** Shows `view` and puts it in the address. Quick changes with the same `source` make one step of history. */
  commit(view: View, source?: string): void;
}

/** The first match of a selector that the page is known to hold. */
export function find<T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T {
  return within.querySelector<T>(selector)!;
}

/** A copy of the content of `<template id>`. */
export function fromTemplate(id: string): HTMLElement {
  return find<HTMLTemplateElement>(`#${id}`).content.firstElementChild!.cloneNode(true) as HTMLElement;
}

// The setters leave alone what is right already, which spares the browser a layout.

export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | number | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

export function setValue(input: HTMLInputElement | HTMLSelectElement, value: string | number): void {
  if (input.value !== String(value)) input.value = String(value);
}

/** Keeps a child of `parent` for each key. Those that stay are not moved, so they keep the focus. */
export function keyedChildren(
  parent: Element,
  create: (key: string) => HTMLElement,
): (keys: readonly string[]) => HTMLElement[] {
  const children = new Map<string, HTMLElement>();
  return (keys) => {
    for (const [key, child] of children) {
      if (!keys.includes(key) && children.delete(key)) child.remove();
    }
    return keys.map((key, i) => {
      const child = children.get(key) ?? create(key);
      children.set(key, child);
      if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
      return child;
    });
  };
}

/** Calls `accept` with each valid number typed into `input`. The browser explains an invalid one beside the field. */
export function onNumber(input: HTMLInputElement, accept: (value: number) => void): void {
  input.addEventListener("change", () => {
    // Digits finer than the arrows' step are welcome.
    const { valueMissing, badInput, rangeOverflow, rangeUnderflow } = input.validity;
    if (valueMissing || badInput || rangeOverflow || rangeUnderflow) input.reportValidity();
    else accept(input.value === "" ? 0 : input.valueAsNumber);
  });
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Shows a message above everything, or takes it away. */
export function notify(message: string = ""): void {
  find("#notice").hidden = message === "";
  setText(find("#notice p"), message);
}
