import { Kernel } from "../../lib/publish/kernel/kernel.ts";
import { OutputCollector } from "../../lib/publish/notebook/outputs.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assertEquals, assertStringIncludes } from "../assert.ts";

Deno.test("in Jupyter a sweep shows a bar, blanks it, and leaves it out of the stored notebook", async () => {
  const kernel = await Kernel.start(PACKAGE_ROOT);
  try {
    const code = 'import { sweep } from "navfault"; (await sweep({ scenario: { epochS: 5 }, seeds: 3 })).length';
    const { published } = await kernel.execute(code, 120_000);
    const shown = published.filter(({ type }) => type.endsWith("display_data")).map(({ content }) => content.data);
    assertStringIncludes(JSON.stringify(shown[0]), "0 of 3 runs");
    assertEquals(shown.at(-1), { "text/html": "", "text/plain": "" });
    const stored = new OutputCollector().ofCell(published, 1);
    assertEquals(stored.map(({ output_type }) => output_type), ["execute_result"]);
  } finally {
    await kernel.stop();
  }
});
