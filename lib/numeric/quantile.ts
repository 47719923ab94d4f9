/** The value below which `share` of `values` lie, interpolated between neighbours. NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).sort(), at = share * (sorted.length - 1);
  const low = sorted[Math.floor(at)], high = sorted[Math.ceil(at)];
  return low === high ? low ?? NaN : low + (at - Math.floor(at)) * (high - low);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}
