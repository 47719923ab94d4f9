type Entry = readonly [summary: string, module: URL];

/**
 * Every command, in the order of the help. They are named by URL because Deno resolves the whole graph behind a literal
 * `import()` at start-up, even one that is never reached.
 */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  reproduce: ["Reproduce the paper as an offline site", new URL("./reproduce.ts", import.meta.url)],
  init: ["Copy the notebooks and scenarios to a folder of your own", new URL("./init.ts", import.meta.url)],
  lab: ["Register the Deno kernel and open the notebooks in Jupyter", new URL("./lab.ts", import.meta.url)],
  analyze: [
    "Find the faults in one epoch, a linear model, or any Kalman filter's log",
    new URL("./analyze.ts", import.meta.url),
  ],
  probabilities: [
    "How likely faults are to be identified, mistaken or missed",
    new URL("./probabilities.ts", import.meta.url),
  ],
  process: [
    "Find and exclude faults in a GNSS recording, with or without an IMU",
    new URL("./process.ts", import.meta.url),
  ],
  simulate: ["Write a scenario as RINEX, IMU and truth files", new URL("./simulate.ts", import.meta.url)],
  sweep: ["Run a parameter study, or one shard of it", new URL("./sweep.ts", import.meta.url)],
  merge: ["Join the shards of a parameter study", new URL("./merge.ts", import.meta.url)],
  key: ["Print the answers to the course's labs for a student", new URL("./key.ts", import.meta.url)],
  mark: ["Run handed-in labs afresh and mark their exercises", new URL("./mark.ts", import.meta.url)],
  handout: ["Make students' notebooks from ones with solutions", new URL("./handout.ts", import.meta.url)],
};
