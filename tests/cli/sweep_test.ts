import { join } from "node:path";
import { type Sweep, toCsv } from "../../lib/mod.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { rowsOf, SHORT } from "../sweep/support.ts";
import { assertRefused, navfault, NAVFAULT_ARGS, type Outcome } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

const SMALL: Sweep = {
  scenario: SHORT,
  vary: { "inject.SV1": [0, 20], imu: { "=good, é": {}, cheap: { grade: "consumer" } } },
  elements: ["SV1", "Xv"],
};

class Desk {
  constructor(readonly folder: string) {}

  path = (...parts: string[]): string => join(this.folder, ...parts);
  read = (...parts: string[]): string => Deno.readTextFileSync(this.path(...parts));
  save = (study: Sweep): void => Deno.writeTextFileSync(this.path("study.json"), JSON.stringify(study));
  edit = (file: string, change: (text: string) => string): void =>
    Deno.writeTextFileSync(this.path(file), change(this.read(file)));
  sweep = (out: string, ...more: string[]): Promise<Outcome> =>
    navfault(["sweep", "study.json", "--out", out, ...more], { cwd: this.folder });
  merge = (...folders: string[]): Promise<Outcome> =>
    navfault(["merge", ...folders, "--out", "merged"], { cwd: this.folder });
  contents = (out: string): string[][] =>
    [...Deno.readDirSync(this.path(out))].map(({ name }) => [name, this.read(out, name)]).sort();
  has = (...parts: string[]): Promise<boolean> => Deno.stat(this.path(...parts)).then(() => true, () => false);
}

function deskTest(name: string, study: Sweep, work: (desk: Desk) => Promise<void>): void {
  Deno.test(name, () =>
    inTempFolder((folder) => {
      const desk = new Desk(folder);
      desk.save(study);
      return work(desk);
    }));
}

function assertDone({ code, stderr }: Outcome): void {
  assertEquals(code, 0, stderr);
}

deskTest("shards merge into the bytes of one run, and only a whole set does", SMALL, async (desk) => {
  // There are two simulations, so the third shard is empty.
  const shards = ["a", "b", "c"].map((out, i) => desk.sweep(out, "--shard", `${i + 1}/3`, "--workers", "1"));
  (await Promise.all([desk.sweep("whole"), desk.sweep("half", "--shard", "2/2"), ...shards])).forEach(assertDone);
  assertEquals(desk.read("whole", "results.csv"), toCsv(await rowsOf(SMALL)));

  assertRefused(await desk.merge("a", "c"), "shard 2/3 is missing");
  assertRefused(await desk.merge("a", "b", "c", "./b"), "shard 2/3 is given twice, as b and ./b");
  assertRefused(await desk.merge("a", "half", "c"), "half does not match a", "2/2");
  assertRefused(await desk.merge("a", "b", "."), ". has no manifest.json");
  assertRefused(await desk.sweep("a", "--shard", "2/3"), "a holds shard 1/3, not shard 2/3");
  desk.save({ ...SMALL, scenario: { ...SHORT, epochS: 21 } });
  assertDone(await desk.sweep("other", "--shard", "2/3"));
  assertRefused(await desk.merge("a", "other", "c"), "other does not match a", "scenario.epochS is 21, not 20");
  const journal = desk.read("b", "journal.txt");
  desk.edit("b/journal.txt", () => desk.read("other", "journal.txt"));
  assertRefused(await desk.merge("a", "b", "c"), "unfinished shard 2/3 in b (0 of 1");
  assert(!await desk.has("merged"));

  desk.edit("b/journal.txt", () => journal);
  // No shell is at work here, as on Windows.
  Deno.mkdirSync(desk.path("shards"));
  assertRefused(await desk.merge(join("shards", "*")), "shards holds no folders");
  for (const name of ["a", "b"]) Deno.renameSync(desk.path(name), desk.path("shards", name));
  Deno.writeTextFileSync(desk.path("shards", "desktop.ini"), "");
  assertDone(await desk.merge("c", join("shards", "*")));
  assertEquals(desk.contents("merged"), desk.contents("whole"));
});

const LONG: Sweep = { ...SMALL, seeds: 150 };

deskTest("a killed sweep keeps what it finished, and ends with the same bytes", LONG, async (desk) => {
  const finished = async () =>
    await desk.has("out", "journal.txt") ? desk.read("out", "journal.txt").split("\n").length - 1 : 0;
  for (let kill = 0; kill < 2; kill++) {
    const enough = await finished() + 5;
    const args = [...NAVFAULT_ARGS, "sweep", desk.path("study.json"), "--out", desk.path("out"), "--workers", "1"];
    const child = new Deno.Command(Deno.execPath(), { args, stdout: "null", stderr: "null" }).spawn();
    let ended = false;
    const status = child.status.finally(() => ended = true);
    while (!ended && await finished() < enough) await new Promise((resolve) => setTimeout(resolve, 2));
    child.kill("SIGKILL");
    assert(!(await status).success && !await desk.has("out", "results.csv"));
    desk.edit("out/journal.txt", (text) => `${text}0badc0de [17,[[["SV1",0.3`);
  }
  assertRefused(await desk.merge("out"), "unfinished shard 1/1 in out");
  const kept = await finished();
  const [resumed] = await Promise.all([desk.sweep("out", "--workers", "2"), desk.sweep("whole", "--workers", "1")]);
  assertStringIncludes(resumed.stderr, `Resuming: ${2 * kept} of 600 runs are already done`);
  assert(!resumed.stderr.includes("damaged"));
  assertEquals(desk.contents("out"), desk.contents("whole"));
});

deskTest("a folder is refused to another sweep, release or run, and mends damage", SMALL, async (desk) => {
  assertDone(await desk.sweep("out"));
  const whole = desk.contents("out");
  {
    using held = Deno.openSync(desk.path("out", ".lock"), { write: true });
    held.lockSync(true);
    assertRefused(await desk.sweep("out"), "out is in use by another run");
  }
  desk.save({ ...SMALL, seeds: 2 });
  assertRefused(await desk.sweep("out"), "out holds another sweep, in which seeds is");
  desk.save({ ...SMALL, vary: Object.fromEntries(Object.entries(SMALL.vary!).reverse()) });
  assertRefused(await desk.sweep("out"), "vary is in another order");
  assertEquals(desk.contents("out"), whole);

  desk.save({ description: "Words do not change results.", ...SMALL });
  desk.edit("out/journal.txt", (text) => text.replace("false", "true"));
  Deno.writeTextFileSync(desk.path("out", ".results.csv.0badc0de.part"), "half");
  assertStringIncludes((await desk.sweep("out")).stderr, "1 damaged line");
  assertEquals(desk.contents("out"), whole);

  desk.edit("out/manifest.json", (text) => text.replace(/"navfault": ".*"/, '"navfault": "0.0.1"'));
  assertRefused(await desk.sweep("out"), "results of navfault 0.0.1");
  assertRefused(await desk.merge("out"), "merge with that release");
  Deno.removeSync(desk.path("out", "manifest.json"));
  assertRefused(await desk.sweep("out"), "holds a results.csv but no manifest.json");
});

deskTest("bad input and --check write nothing", SMALL, async (desk) => {
  assertRefused(await desk.sweep("out", "--shard", "0/4"), "I from 1 to N");
  if (Deno.build.os === "linux") {
    assertRefused(await desk.sweep("/dev/shm/study"), "/dev/shm/study: is in a place that");
  }
  assertStringIncludes((await desk.sweep("out", "--check")).stdout, "runs: 4\nsimulations: 2");
  desk.save({ ...SMALL, vary: { epochS: [5, 500] } });
  assertRefused(await desk.sweep("out"), "study.json: at epochS = 500");
  assert(!await desk.has("out"));
});
