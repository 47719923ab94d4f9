import type { Reading } from "./reading.ts";

/** Rows of a table that were left out. They become one warning, which gives the cause of the first. */
export class SkippedRows {
  count = 0;
  first: { line: number; cause: string } | undefined;

  constructor(readonly reading: Reading) {}

  add(cause: string): void {
    this.count++;
    this.first ??= { line: this.reading.line, cause };
    this.reading.tally(`a row was skipped, the first because ${this.first.cause}`, this.first.line);
  }
}
