// What the tables of docs/accuracy.md share.
export function printTable(heading: readonly string[], rows: readonly (string | number)[][]): void {
  const lines = [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

/** One after the other, since each takes a core and much memory. */
export async function each<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

export const listed = (values: readonly (number | null | undefined)[], decimals = 2): string =>
  values.map((value) => value?.toFixed(decimals) ?? "–").join(" / ");
export const percent = (share?: number): string => listed([share === undefined ? share : 100 * share], 1);
