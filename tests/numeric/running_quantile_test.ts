import { Random } from "../../lib/numeric/random.ts";
import { RunningQuantile } from "../../lib/numeric/running_quantile.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a running quantile is that of the latest samples, sorted afresh", () => {
  const random = new Random(1), running = new RunningQuantile(9, 0.75), all: number[] = [];
  for (let i = 0; i < 200; i++) {
    running.add(all[i] = random.below(12));
    const latest = all.slice(-9).sort((a, b) => a - b);
    assertEquals(running.value, latest[Math.round(0.75 * (latest.length - 1))]);
  }
});
