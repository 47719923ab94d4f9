/** The index of the last of the sorted `values` that is not above `limit`; 0 if there is none. */
export function lastAtOrBefore(values: ArrayLike<number>, limit: number): number {
  let low = 0, high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
