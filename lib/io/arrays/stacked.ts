// A series as one array for each quantity: finding the axis that counts the epochs.
import { InputError } from "../../check/errors.ts";
import { fits, measurementRoles, shapeText, squeezed, type Values } from "./epoch.ts";
import type { Names, Role } from "./names.ts";
import { StoredArray } from "./stored.ts";

const MOST_STACKED_EPOCHS = 10_000_000;

interface Stack {
  readonly role: Role;
  /** A list whose entries differ in size can only be a list of epochs. */
  readonly content: StoredArray | readonly unknown[];
  /** Where the file's format puts the epochs. */
  readonly usualAxis: number;
}

/** Adds the entries of `value` to `entries` by rows, and returns its shape; null if its parts differ in shape. */
function flatten(value: unknown, entries: unknown[]): readonly number[] | null {
  if (ArrayBuffer.isView(value)) return flatten(Array.from(value as Float64Array), entries);
  if (value instanceof StoredArray) {
    return squeezed(value.shape).length > 0 ? null : flatten(value.entryAt(value.start), entries);
  }
  if (!Array.isArray(value)) return (entries.push(value), []);
  let inner: readonly number[] | undefined;
  for (const part of value) {
    const shape = flatten(part, entries);
    if (!shape || (inner && (shape.length !== inner.length || shape.some((n, axis) => n !== inner![axis])))) {
      return null;
    }
    inner = shape;
  }
  return [value.length, ...inner ?? []];
}

function stackOf(role: Role, value: unknown, epochsLast: boolean): Stack {
  if (value instanceof StoredArray) return { role, content: value, usualAxis: epochsLast ? value.shape.length - 1 : 0 };
  const entries: unknown[] = [], shape = flatten(value, entries);
  const content = shape ? StoredArray.packed(shape, "C", 1, (at) => entries[at]) : value as unknown[];
  return { role, content, usualAxis: 0 };
}

/** NaN stands for a number of measurements or states that changes. */
interface Sizes {
  readonly epochs: number;
  readonly m: number;
  readonly n: number;
}

/** The shapes that one epoch's array may have. */
function formsOf(role: Role, { m, n }: Sizes): number[][] {
  if (role === "H" || role === "A") return [[m, n]];
  if (role === "R" || role === "D") return [[m, m], [m], []];
  if (role === "Pbar") return [[n, n], [n], []];
  if (role === "labels") return [[m], [m + n]];
  return role === "t" ? [[]] : role === "xbar" || role === "states" ? [[n]] : [[m]];
}

/** The axis of the epochs, or null for an array that serves all of them. */
type Axis = number | null;

/** Each way to read a stack with these sizes, the format's own first. */
function readings({ role, content, usualAxis }: Stack, sizes: Sizes): Axis[] {
  if (!(content instanceof StoredArray)) return content.length === sizes.epochs ? [0] : [];
  const { shape } = content, forms = formsOf(role, sizes);
  const isOneEpoch = (shape: readonly number[]) => forms.some((form) => fits(shape, form));
  const ends = sizes.epochs > 1 ? new Set([usualAxis, 0, shape.length - 1]) : [];
  const axes = [...ends].filter((axis) => shape[axis] === sizes.epochs && isOneEpoch(shape.toSpliced(axis, 1)));
  if (!isOneEpoch(shape) || (role === "t" && sizes.epochs > 1)) return axes;
  // A third axis is there only to count the epochs, whether it is 1 long or more.
  if (shape.length > 2 && axes.length > 0) return shape[usualAxis] === 1 ? [null] : axes;
  return [null, ...axes];
}

function ambiguous(name: string, { content }: Stack, epochs: number, cure: string): InputError {
  return new InputError(
    `${name} is ${shapeText((content as StoredArray).shape)} and there are ${epochs} epochs, so it is not clear ` +
      `which axis, if any, counts the epochs; ${cure}`,
  );
}

/** With as many epochs as measurements, an array could be one covariance or a row of variances for each epoch. */
function oneOrMany(name: string, stack: Stack, axis: number, epochs: number): Axis {
  const { role, content } = stack, lists = (content as StoredArray).toLists() as unknown[];
  const entries = lists.flat(Infinity) as number[], isMatrix = entries.length > epochs;
  if (role === "R" || role === "D" || role === "Pbar") {
    const mirrored = (k: number) => entries[k % epochs * epochs + Math.floor(k / epochs)];
    if (isMatrix && entries.some((entry) => entry <= 0)) return null;
    if (isMatrix && entries.some((entry, k) => !(Math.abs(entry - mirrored(k)) <= 1e-3 * entry))) return axis;
  }
  if (!isMatrix && entries.every((entry) => entry === entries[0])) return null;
  throw ambiguous(name, stack, epochs, `store ${name} in full for every epoch`);
}

/** The sizes that the shapes allow with the fewest departures from the format's habits. */
function likeliestSizes(stacks: readonly Stack[], measured: Role): Sizes[] {
  const lengths = new Set([1, NaN]);
  for (const { content } of stacks) {
    for (const length of content instanceof StoredArray ? content.shape : [content.length]) lengths.add(length);
  }
  const changing = stacks.some(({ content }) => !(content instanceof StoredArray));
  // Only times or a third axis prove that this is a series. Without them, arrays that would fit as many epochs with the
  // same measurements are far more likely to be one model with a row too many.
  const isPlainlySeries = stacks.some(({ role, content }) =>
    role === "t" || (content instanceof StoredArray && content.shape.length > 2)
  );
  let best: Sizes[] = [], least = Infinity;
  for (const epochs of lengths) {
    for (const m of lengths) {
      for (const n of lengths) {
        if (!(epochs > 0) || (!changing && Number.isNaN(m + n))) continue;
        const sizes = { epochs, m, n };
        const cost = stacks.reduce((sum, stack) => {
          const axes = readings(stack, sizes);
          if (axes.length === 0) return Infinity;
          if (stack.role === measured && epochs > 1 && axes.at(-1) === null) {
            return isPlainlySeries ? sum + 100 : Infinity;
          }
          return sum + (axes.some((axis) => axis !== null && isTurned(stack, axis)) && axes.length === 1 ? 1 : 0);
        }, epochs > 1 ? 0.5 : 0);
        if (cost < least) [best, least] = [[], cost];
        if (cost === least && cost < Infinity) best.push(sizes);
      }
    }
  }
  return best;
}

/** Whether the epochs are at the other end than the format's, where that makes a difference. */
function isTurned({ content, usualAxis }: Stack, axis: number): boolean {
  return axis !== usualAxis && content instanceof StoredArray && squeezed(content.shape).length > 1;
}

function mismatch(stacks: readonly Stack[], names: Names, epochsLast: boolean): InputError {
  const shapes = stacks.map(({ role, content }) =>
    `${names[role]} is ${
      content instanceof StoredArray ? shapeText(content.shape) : `a list of ${content.length} arrays`
    }`
  );
  const [design, noise, measured] = measurementRoles(names).map((role) => names[role]);
  return new InputError(
    `the arrays do not fit together: ${shapes.join(", ")}. With m measurements and n states, ${design} is m × n, ` +
      `${noise} is m × m${names.Pbar ? `, ${names.Pbar} is n × n` : ""} and ${measured} has m entries; a series adds ` +
      `the same number of epochs to each as the ${epochsLast ? "last" : "first"} axis`,
  );
}

/** The epochs in arrays that hold one epoch or many. An array without an axis for them serves every epoch. */
export function unstack(values: Values, names: Names, epochsLast: boolean): { count: number; at(k: number): Values } {
  const stacks = (Object.keys(values) as Role[]).map((role) => stackOf(role, values[role], epochsLast));
  const deep = stacks.find(({ content }) => content instanceof StoredArray && content.shape.length > 4);
  if (deep) throw mismatch([deep], names, epochsLast);
  const numeric = stacks.filter(({ role }) => role !== "labels" && role !== "states");
  const measured = measurementRoles(names)[2], [sizes, ...others] = likeliestSizes(numeric, measured);
  if (!sizes) throw mismatch(numeric, names, epochsLast);
  const { epochs } = sizes, everyEpochInFull = "store every array in full for every epoch, or a list of epochs";
  if (epochs > MOST_STACKED_EPOCHS) {
    throw new InputError(`${epochs} epochs are past the limit of ${MOST_STACKED_EPOCHS}; write JSON lines`);
  }
  const unsure = numeric.find((stack) =>
    others.some((other) => other.epochs !== epochs || readings(stack, other)[0] !== readings(stack, sizes)[0])
  );
  if (unsure?.content instanceof StoredArray) throw ambiguous(names[unsure.role]!, unsure, epochs, everyEpochInFull);
  const someTurned = numeric.some((stack) => {
    const [axis, other] = readings(stack, sizes);
    return axis !== null && other === undefined && isTurned(stack, axis);
  });

  const listed = stacks.some(({ role, content }) => role === measured && !(content instanceof StoredArray));
  const axes = stacks.map((stack): Axis => {
    const [first, second] = readings(stack, sizes), name = names[stack.role]!;
    // Labels of a wrong size are refused with their epoch, where the right size is known.
    if (first === undefined || (listed && !numeric.includes(stack))) return labelAxis(stack, epochs);
    if (second === undefined || !numeric.includes(stack)) return first;
    if (first === null) return stack.role === measured ? second : oneOrMany(name, stack, second!, epochs);
    if (!someTurned || !isTurned(stack, second!)) return first;
    throw ambiguous(name, stack, epochs, `make the epochs the ${epochsLast ? "last" : "first"} axis of every array`);
  });
  const part = ({ content }: Stack, axis: Axis, k: number) =>
    axis === null ? content : content instanceof StoredArray ? content.slice(axis, k) : content[k];
  return {
    count: epochs,
    at(k) {
      const epoch: Values = {};
      stacks.forEach((stack, i) => epoch[stack.role] = part(stack, axes[i], k));
      return epoch;
    },
  };
}

function labelAxis({ content, usualAxis }: Stack, epochs: number): Axis {
  if (!(content instanceof StoredArray)) return content.length === epochs ? 0 : null;
  if (squeezed(content.shape).length < 2) return null;
  return [usualAxis, 0, content.shape.length - 1].find((axis) => content.shape[axis] === epochs) ?? null;
}
