// A seeded slice of the fault campaign, on what needs no outside data.
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertEquals } from "../assert.ts";
import { runsOf } from "./cases.ts";
import { pooled, scoreRun, skyOf } from "./score.ts";
import { flight, inMode, kindsOf, type Mode, MODES } from "./subjects.ts";

const subject = flight(8, 45), sky = await skyOf(subject.files, subject.config);

Deno.test("the campaign holds every satellite and every pair, with every sign", () => {
  const count = (count: 1 | 2) => runsOf({ count, shape: "step", size: 5, start: "later" }, sky, Infinity, 1).length;
  assertEquals([count(1), count(2)], [8 * 2, 28 * 4]);
});

Deno.test("in a slice of the campaign no error is beyond its level or the true hypothesis's bound, and adapted names no healthy satellite", async () => {
  const random = new Random(1), scores = [];
  for (const mode of (Object.keys(MODES) as Mode[]).filter((mode) => !mode.startsWith("static"))) {
    const trial = inMode(subject, mode), kinds = kindsOf("flight-8", mode);
    for (let run = 0; run < 8; run++) {
      scores.push(await scoreRun(trial, runsOf(kinds[random.below(kinds.length)], sky, 1, run)[0]));
    }
  }
  const { failures, beyondRemembered, covered, wrong, right, epochs } = pooled(scores);
  assertEquals([failures, beyondRemembered], [[], 0]);
  assert(
    covered > 0.95 * 45 * scores.length && wrong <= 0.01 * epochs && right > 0.3 * epochs,
    `${[covered, wrong, right, epochs]}`,
  );
});
