import { join } from "node:path";
import { counted } from "../check/words.ts";
import { IS_PACKAGED } from "../io/host/package.ts";
import { createWorkspace, workspaceConfig } from "../publish/workspace.ts";
import { defineCommand } from "./command.ts";
import { print, warn } from "../io/host/terminal.ts";

export default defineCommand({
  details: "A deno.json there lets your own notebooks and scripts import the library too. No file is ever replaced.",
  operands: [{ name: "DIR", help: "the folder to work in; it is made if need be" }],
  options: { solutions: { type: "boolean", help: "copy the course's solutions too" } },
  examples: ["navfault init my-study"],
  async run({ solutions }, [folder]) {
    const { written, kept } = await createWorkspace(folder, { solutions });
    for (const name of kept) {
      const needed = name.startsWith("deno.json") &&
        `. For the notebooks to find navfault, it needs:\n${JSON.stringify(workspaceConfig(), null, 2)}`;
      warn(`kept your ${join(folder, name)}, which differs from navfault's${needed || ""}`);
    }
    const lab = `${IS_PACKAGED ? "navfault" : "deno task"} lab --folder "${folder}"`;
    print(`Wrote ${counted(written.length, "file")} to ${folder}. To open the notebooks: ${lab}`);
  },
});
