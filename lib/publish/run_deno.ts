/** The environment in which Deno prints nothing but plain messages. */
export const QUIET_DENO: Readonly<Record<string, string>> = {
  NO_COLOR: "1",
  RUST_BACKTRACE: "0",
  DENO_NO_UPDATE_CHECK: "1",
};

/** Runs the Deno that runs us, with `input` on its stdin, and gives all that it printed. */
export async function runDeno(
  args: readonly string[],
  cwd?: string,
  input = "",
): Promise<{ success: boolean; output: string }> {
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const deno = new Deno.Command(Deno.execPath(), { args: [...args], cwd, env: QUIET_DENO, ...pipes }).spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    deno.output(),
    // If Deno ends before it has read everything, what it printed says why.
    new Blob([input]).stream().pipeTo(deno.stdin).catch(() => {}),
  ]);
  return { success, output: [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("").trim() };
}
