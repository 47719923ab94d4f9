import { join } from "node:path";
import manifest from "../../../deno.json" with { type: "json" };

/** The folder that holds lib/, notebooks/, data/ and docs/: a checkout, or dist/ in an installed package. */
export const PACKAGE_ROOT: string = join(import.meta.dirname!, "..", "..", "..");

/** Whether this is the JavaScript of a package and not the TypeScript of a checkout. */
export const IS_PACKAGED: boolean = import.meta.url.endsWith(".js");

export const VERSION: string = manifest.version;

/** What each bare import stands for in a checkout: a path from {@link PACKAGE_ROOT}, or an npm package. */
export const IMPORTS: Readonly<Record<string, string>> = manifest.imports;
