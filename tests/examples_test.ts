// `deno test --doc` would load the library again for each example. publish/notebooks_test.ts checks their types.
import { assert } from "./assert.ts";
import { examples } from "./examples.ts";

const all = await examples();

Deno.test("the library's comments have examples", () => assert(all.length > 0));

for (const { name, source } of all) {
  Deno.test(`the example at ${name} runs`, async () => {
    const { log, table } = console;
    console.log = console.table = () => {};
    try {
      await import(`data:application/typescript,${encodeURIComponent(source)}`);
    } finally {
      Object.assign(console, { log, table });
    }
  });
}
