import { InputError } from "../../check/errors.ts";

/** Whether this Deno can run notebooks. The kernel of 2.8 can drop every result and error, and still report success. */
export function isSupported(version: string): boolean {
  const [major, minor] = version.split(".").map(Number);
  return major > 2 || (major === 2 && minor >= 9);
}

/** Refuses a Deno that is too old to run notebooks. */
export function checkDenoVersion(version: string = Deno.version.deno): void {
  if (isSupported(version)) return;
  throw new InputError(
    `notebooks need Deno 2.9 or later, but this is Deno ${version}; ` +
      "run `deno upgrade`, or type `npx -y deno@2.9.6` in place of `deno`",
  );
}
