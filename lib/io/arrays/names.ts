// Which of a file's arrays is which.
import { InputError } from "../../check/errors.ts";
import { isRecord } from "../../check/schema.ts";
import { suggest } from "../../check/suggest.ts";
import { StoredArray, Unreadable, type Variables } from "./stored.ts";

/** The further names of each array, in lower case and without underscores. */
const ALIASES = {
  H: ["hk", "hmatrix", "hjacobian"],
  R: ["rk", "rmatrix"],
  Pbar: ["pprior", "ppred", "ppredicted", "pminus", "papriori", "ppre"],
  z: ["zk", "meas", "measurement", "measurements"],
  xbar: ["xprior", "xpred", "xpredicted", "xminus", "xapriori", "xpre"],
  innovation: ["innovations", "innov", "nu", "dz", "deltaz"],
  A: [],
  D: [],
  l: [],
  t: ["time", "times", "timestamp", "timestamps"],
  labels: ["sensors"],
  states: ["statelabels", "statenames"],
} as const satisfies Record<string, readonly string[]>;

/** What an array stands for. */
export type Role = keyof typeof ALIASES;
export const ROLES = Object.keys(ALIASES) as Role[];

/** The file's own name for each array, such as `{ Pbar: "kf.P" }`. A dot leads into a struct. */
export type Names = Readonly<Partial<Record<Role, string>>>;

/** Names that filters also give to something else, and what the array would have to be. */
const DOUBTFUL: Partial<Record<Role, readonly [name: string, condition: string]>> = {
  Pbar: ["P", "the covariance before the update, not after it"],
  xbar: ["x", "the state before the update, not after it"],
  z: ["y", "the measurement (if it is the innovation, use --map innovation=y)"],
  H: ["C", "the measurement matrix"],
};

export function isVariables(value: unknown): value is Variables {
  return isRecord(value) && !(value instanceof StoredArray || value instanceof Unreadable || ArrayBuffer.isView(value));
}

/** The value called `name`, or undefined. */
export function valueAt(variables: Variables, name: string): unknown {
  if (Object.hasOwn(variables, name)) return variables[name];
  const dot = name.indexOf("."), inner = dot > 0 ? valueAt(variables, name.slice(0, dot)) : undefined;
  return isVariables(inner) ? valueAt(inner, name.slice(dot + 1)) : undefined;
}

function holdsText(value: unknown): boolean {
  if (value instanceof StoredArray) return !value.shape.includes(0) && holdsText(value.entryAt(value.start));
  return Array.isArray(value) ? holdsText(value[0]) : typeof value === "string";
}

function knownAs(role: Role, keys: readonly string[]): string[] {
  if (keys.includes(role)) return [role];
  // A single letter keeps its case: T is seldom the time, and h is a function.
  const spellings: readonly string[] = role.length > 1 ? [role.toLowerCase(), ...ALIASES[role]] : ALIASES[role];
  return keys.filter((key) => spellings.includes(key.toLowerCase().replace(/[_\s]/g, "")));
}

/** Whether `variables` holds measurements or their matrix, under any name that is understood. */
export function holdsModel(variables: Variables, mapped: Names): boolean {
  const keys = Object.keys(variables);
  return (["H", "z", "innovation", "l"] as const).some((role) =>
    mapped[role] === undefined ? knownAs(role, keys).length > 0 : valueAt(variables, mapped[role]) !== undefined
  );
}

/** Whether `variables` is an epoch, and not only what all epochs share. */
export function holdsEpoch(variables: Variables, mapped: Names): boolean {
  const keys = Object.keys(variables);
  return keys.includes("y") ||
    (["z", "innovation", "l", "t"] as const).some((role) =>
      knownAs(role, keys).length > 0 || valueAt(variables, mapped[role] ?? role) !== undefined
    );
}

function cureForMissing(role: Role, keys: readonly string[]): string {
  const [name, condition] = DOUBTFUL[role] ?? [];
  if (name && keys.includes(name)) return `if ${name} is ${condition}, say so with --map ${role}=${name}`;
  const misspelt = keys.find((key) =>
    !ROLES.includes(key as Role) && key[0]?.toLowerCase() === role[0].toLowerCase() &&
    suggest(key, [role]).startsWith("did")
  );
  if (misspelt) {
    return `there is an unknown key "${misspelt}"; did you mean "${role}"? Then use --map ${role}=${misspelt}`;
  }
  return `name it with --map ${role}=NAME; found ${keys.slice(0, 30).join(", ") || "nothing"}${
    keys.length > 30 ? ", …" : ""
  }`;
}

/** The names of the arrays that make up the model in `variables`. Those in `mapped` come first. */
export function namesIn(variables: Variables, mapped: Names): Names {
  const all = Object.keys(variables), keys = all.filter((key) => !Object.values(mapped).includes(key));
  const find = (role: Role): string | undefined => {
    const given = mapped[role];
    if (given !== undefined && valueAt(variables, given) === undefined) {
      throw new InputError(`--map ${role}=${given}: nothing is called "${given}"; ${suggest(given, all)}`);
    }
    const found = given === undefined ? knownAs(role, keys) : [given];
    if (found.length < 2) return found[0];
    throw new InputError(`both ${found[0]} and ${found[1]} could be ${role}; choose with --map ${role}=${found[0]}`);
  };
  const need = (role: Role): string => {
    const name = find(role);
    if (name !== undefined) return name;
    const instead = role === "z" || role === "xbar" ? " (or innovation, in place of z and xbar)" : "";
    throw new InputError(`${role} is missing${instead}; ${cureForMissing(role, all)}`);
  };
  // Many logs keep the history of the estimate under this name.
  const statesName = () =>
    [find("states")].find((name) => name && (mapped.states || holdsText(valueAt(variables, name))));
  const optional = { t: find("t"), labels: find("labels") };
  if (!find("H") && (find("l") || (find("A") && !find("R")))) {
    return { A: need("A"), D: need("D"), l: need("l"), ...optional };
  }

  const filter = { H: need("H"), R: need("R"), Pbar: need("Pbar"), ...optional, states: statesName() };
  // In an extended filter z − H x̄ is not the innovation, so one that is logged comes first.
  const innovation = mapped.z && !mapped.innovation
    ? undefined
    : find("innovation") ?? (keys.includes("y") && !find("xbar") && !keys.includes("x") ? "y" : undefined);
  return innovation ? { ...filter, innovation } : { ...filter, z: need("z"), xbar: need("xbar") };
}

/** The values that `names` names, by their roles. */
export function valuesOf(variables: Variables, names: Names): Partial<Record<Role, unknown>> {
  const values: Partial<Record<Role, unknown>> = {};
  for (const role of ROLES) {
    const name = names[role];
    if (name === undefined) continue;
    const value = values[role] = valueAt(variables, name);
    if (value instanceof Unreadable) throw new InputError(`${name} ${value.why}`);
  }
  return values;
}
