// A filter's log, in any format that is read, as one model after another.
import { InputError, inSource } from "../../check/errors.ts";
import { suggest } from "../../check/suggest.ts";
import { type Model, parseModel } from "../../dia/model.ts";
import { withHead } from "../bytes.ts";
import type { Warn } from "../text.ts";
import { measurementsOf, modelOf, timeOf, type Values } from "./epoch.ts";
import { jsonRecords } from "./json_records.ts";
import { isMat, readMat } from "./mat.ts";
import {
  holdsEpoch,
  holdsModel,
  isVariables,
  type Names,
  namesIn,
  type Role,
  ROLES,
  valueAt,
  valuesOf,
} from "./names.ts";
import { isNpy, readNpy } from "./npy.ts";
import { readNpz } from "./npz.ts";
import { unstack } from "./stacked.ts";
import { byteText, checkArrayBytes, Unreadable, type Variables } from "./stored.ts";

/** A file's bytes or text, a function that opens a stream of its bytes, or what a JSON file would hold. */
export type LogSource = Uint8Array | string | (() => AsyncIterable<Uint8Array>) | object;

export interface LoggedEpoch {
  /** From 1. */
  readonly number: number;
  /** How many epochs there are, where that is known before the end. */
  readonly count?: number;
  readonly t?: number;
  /** How many measurements it lists, the missing ones included. */
  readonly width: number;
  /** Null if the epoch has no measurement. Its numbers are not checked yet. */
  readonly model: Model | null;
  /** The file's names for the arrays. */
  readonly names: Names;
  /** Runs `work`, naming this epoch in any refusal. */
  within<T>(work: () => T): T;
}

const HEAD_BYTES = 1024;
const SAVE_V7 = "save it again with save('-v7', …)";
const OTHER_FORMATS: readonly (readonly [signature: RegExp, refusal: string])[] = [
  [/^MATLAB 7\.3/, `a version 7.3 MAT-file (HDF5); ${SAVE_V7}`],
  [/^‰HDF/, `in HDF5; ${SAVE_V7} in MATLAB or Octave, or with np.savez`],
  [/^(# Created by Octave|# name: |Octave-1-[LB])/, `in Octave's own format; ${SAVE_V7}`],
  [/^(€[^\t\n\r -ÿ]|\([dl]p\d+\n)/, "a Python pickle, which is never read, since a pickle can run code; use np.savez"],
];

/** What most often lies behind a bad epoch in the middle of a log. */
const CURES: readonly (readonly [symptom: RegExp, cure: string])[] = [
  [/^Pbar is not a covariance/, ". A filter keeps it sound with Joseph's form of the update, and P = (P + Pᵀ) / 2"],
  [/^[RD] is not a covariance/, ". It must hold variances and covariances, with a row for each measurement"],
  [/is singular/, ". If the arrays were made longer than the log, cut off their unused end"],
];

/** `mapped`, unless it names an array that a model does not have. */
export function checkedNames(mapped: Readonly<Record<string, string>>): Names {
  const stray = Object.keys(mapped).find((role) => !ROLES.includes(role as Role));
  if (stray === undefined) return mapped;
  throw new InputError(
    `--map takes navfault's name first, as in Pbar=P, and has no "${stray}"; ${suggest(stray, ROLES)}`,
  );
}

function loggedEpoch(values: Values, names: Names, number: number, count?: number, line?: number): LoggedEpoch {
  let t: number | undefined;
  const within = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The checks of a model know its arrays only by navfault's names.
      const own: Names = { ...names, z: names.z ?? names.innovation };
      const message = error.message.replace(/^(H(?! Pbar)|R|Pbar|z|xbar|A|D|l)\b/, (role) => own[role as Role] ?? role);
      const [, cure = ""] = CURES.find(([symptom]) => symptom.test(error.message)) ?? [];
      const place = [line ? `line ${line}` : `index ${number - 1}`, ...t === undefined ? [] : [`t = ${t}`]].join(", ");
      throw new InputError(count === 1 ? message : `epoch ${number} (${place}): ${message}${cure}`, { cause: error });
    }
  };
  return within(() => {
    t = timeOf(values, names);
    const measured = measurementsOf(values, names);
    return { number, count, t, width: measured.length, model: modelOf(values, names, measured), names, within };
  });
}

/** Makes epochs of records, one for each. A first record without measurements holds what all of them share. */
function recordReader(mapped: Names, common: Variables, count?: number) {
  let number = 0, keys = "", names: Names = {}, first = true;
  return (record: unknown, line?: number): LoggedEpoch[] => {
    const place = line ? `line ${line}` : `epoch ${number + 1}`;
    if (!isVariables(record)) throw new InputError(`${place} must be an object with keys such as "H"`);
    const isHeader = first && count !== 1 && !holdsEpoch(record, mapped);
    first = false;
    if (isHeader) {
      common = { ...common, ...record };
      count &&= count - 1;
      return [];
    }
    const variables = { ...common, ...record }, present = Object.keys(variables).join();
    const values = inSource(place, () => {
      if (present !== keys) [names, keys] = [namesIn(variables, mapped), present];
      return valuesOf(variables, names);
    });
    return [loggedEpoch(values, names, ++number, count, line)];
  };
}

/** The one struct, or list of structs, that holds the log. */
function nestedLog(variables: Variables, mapped: Names): string | undefined {
  const holdsLog = (value: unknown) => isVariables(value) && holdsModel(value, mapped);
  const found = Object.keys(variables).filter((key) => [variables[key]].flat().slice(0, 2).some(holdsLog));
  if (found.length < 2) return found[0];
  throw new InputError(`both ${found[0]} and ${found[1]} hold a log; save only one of them`);
}

function* epochsIn(
  content: unknown,
  mapped: Names,
  epochsLast: boolean,
  common: Variables = {},
): Generator<LoggedEpoch> {
  if (content instanceof Unreadable) throw new InputError(`the array ${content.why}`);
  if (Array.isArray(content) && content.some(isVariables)) {
    const read = recordReader(mapped, common, content.length);
    for (const record of content) yield* read(record);
    return;
  }
  if (!isVariables(content) || Object.keys(content).length === 0) {
    throw new InputError(
      "a model is a Kalman epoch { H, R, Pbar, z, xbar } or a linear model { A, D, l }, and a series is a list of them",
    );
  }
  // A workspace that is saved whole holds the last epoch's H beside a list of all epochs, so such a list comes first.
  // An .npz file has no lists, and looking for one would unpack all of its arrays.
  const isNpz = Object.values(Object.getOwnPropertyDescriptors(content)).some(({ get }) => get);
  const isMapped = Object.values(mapped).some((name) => name.includes(".") && valueAt(content, name) !== undefined);
  const isAtTop = holdsModel(content, mapped),
    nested = isAtTop && (isNpz || isMapped) ? undefined : nestedLog(content, mapped);
  if (nested !== undefined && (Array.isArray(content[nested]) || !isAtTop)) {
    const shared = holdsEpoch(content, mapped) && Array.isArray(content[nested]) ? stateNames(content) : content;
    const { [nested]: _, ...rest } = shared;
    return yield* epochsIn(content[nested], mapped, epochsLast, { ...common, ...rest });
  }
  const variables = Object.defineProperties({ ...common }, Object.getOwnPropertyDescriptors(content));
  const pickled = !holdsModel(variables, mapped) &&
    Object.keys(variables).find((key) => variables[key] instanceof Unreadable);
  if (pickled) throw new InputError(`${pickled} ${(variables[pickled] as Unreadable).why}`);
  const names = namesIn(variables, mapped), { count, at } = unstack(valuesOf(variables, names), names, epochsLast);
  for (let k = 0; k < count; k++) yield loggedEpoch(at(k), names, k + 1, count);
}

/** Variables beside a list of epochs may be left over from its last epoch. Only the states' names hold for all. */
function stateNames({ states }: Variables): Variables {
  return states === undefined ? {} : { states };
}

/** A JSON document. One that is written as a model file is held to that format, whose refusals are more exact. */
function* epochsInDocument(document: unknown, mapped: Names): Generator<LoggedEpoch> {
  const has = (keys: string[]) => isVariables(document) && keys.filter((key) => key in document).length;
  const isModelFile = Object.keys(mapped).length === 0 && !has(["t", "innovation", "states"]) &&
    (has(["H", "R", "Pbar", "z", "xbar"]) === 5 || has(["A", "D", "l"]) === 3);
  const epochs = epochsIn(document, mapped, false);
  if (!isModelFile) return yield* epochs;
  const { z, l } = document as Variables, flat = [z ?? l].flat().every((entry) => !Array.isArray(entry));
  let first: LoggedEpoch;
  try {
    first = epochs.next().value;
  } catch (error) {
    if (flat) parseModel(document);
    throw error;
  }
  // The other keys are checked here, so that a misspelt `labels` is not passed over.
  if (first.count === 1 && first.model) first.within(() => parseModel(withoutAliases(document as Variables, first)));
  yield first;
  yield* epochs;
}

function withoutAliases(document: Variables, { names, model }: LoggedEpoch): Variables {
  const others = Object.entries(document).filter(([key]) => !Object.values(names).includes(key));
  return { ...Object.fromEntries(others), ...model };
}

function binaryReader(head: Uint8Array): ((bytes: Uint8Array) => unknown) | undefined {
  const start = byteText(head.subarray(0, HEAD_BYTES));
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new InputError(`the file is ${other[1]}`);
  return /^PK\p{Cc}{2}/u.test(start) ? readNpz : isNpy(head) ? readNpy : isMat(head) ? readMat : undefined;
}

async function gathered(chunks: AsyncIterable<Uint8Array>, sizeBytes: number): Promise<Uint8Array> {
  checkArrayBytes(sizeBytes);
  let bytes = new Uint8Array(sizeBytes), filled = 0;
  for await (const chunk of chunks) {
    checkArrayBytes(filled + chunk.length);
    if (filled + chunk.length > bytes.length) {
      const larger = new Uint8Array(2 * filled + chunk.length);
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

export interface LogOptions {
  readonly names?: Names;
  /** The size of a streamed file, so that one past the limit is refused before it is read. */
  readonly sizeBytes?: number;
  readonly warn: Warn;
}

/** The epochs of a log. The format is told from the content, whatever the file is called. */
export async function* readLog(source: LogSource, options: LogOptions): AsyncGenerator<LoggedEpoch> {
  const { names: mapped = {}, sizeBytes = 0, warn } = options;
  if (typeof source === "object" && !(source instanceof Uint8Array)) return yield* epochsInDocument(source, mapped);
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const { head, whole: content } = bytes instanceof Uint8Array
    ? { head: bytes, whole: bytes }
    : await withHead(bytes(), HEAD_BYTES);
  const readBinary = binaryReader(head);
  if (readBinary) {
    const variables = readBinary(content instanceof Uint8Array ? content : await gathered(content, sizeBytes));
    return yield* epochsIn(variables, mapped, readBinary === readMat);
  }
  const read = recordReader(mapped, {});
  for await (const { value, line } of jsonRecords(content, warn)) {
    yield* line ? read(value, line) : epochsInDocument(value, mapped);
  }
}
