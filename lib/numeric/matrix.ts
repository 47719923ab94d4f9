/** A dense matrix stored row by row. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** A matrix as users write it: a list of rows. */
export type Rows = readonly (readonly number[])[];

const SLAB_BYTES = 65536;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * `length` zeros. A buffer of its own costs far more than a filter's arithmetic on it, so small arrays are cut from a
 * shared one. Each keeps that whole buffer alive: copy one that is to outlive many others, or to go to a worker.
 */
export function allocate(length: number): Float64Array {
  const bytes = 8 * length;
  if (bytes > SLAB_BYTES / 8) return new Float64Array(length);
  if (slabUsed + bytes > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(SLAB_BYTES), 0];
  return new Float64Array(slab, (slabUsed += bytes) - bytes, length);
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: allocate(rows * cols) };
}

export function diagonal(values: ArrayLike<number>): Matrix {
  const n = values.length;
  const out = zeros(n, n);
  for (let i = 0; i < n; i++) out.data[i * n + i] = values[i];
  return out;
}

export function identity(n: number): Matrix {
  const out = zeros(n, n);
  for (let i = 0; i < n; i++) out.data[i * n + i] = 1;
  return out;
}

/** `values` as a matrix of one column, sharing their storage. */
export function column(values: Float64Array): Matrix {
  return { rows: values.length, cols: 1, data: values };
}

export function fromRows(rows: Rows): Matrix {
  const out = zeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((values, i) => out.data.set(values, i * out.cols));
  return out;
}

export function toRows(a: Matrix): number[][] {
  return Array.from({ length: a.rows }, (_, i) => Array.from(row(a, i)));
}

/** Row `i`, sharing the matrix's storage. */
export function row(a: Matrix, i: number): Float64Array {
  return a.data.subarray(i * a.cols, (i + 1) * a.cols);
}

/** Rows `from` up to `to`, sharing the matrix's storage. */
export function rowRange(a: Matrix, from: number, to: number): Matrix {
  return { rows: to - from, cols: a.cols, data: a.data.subarray(from * a.cols, to * a.cols) };
}

export function clone(a: Matrix): Matrix {
  const out = zeros(a.rows, a.cols);
  out.data.set(a.data);
  return out;
}

export function transpose({ rows, cols, data }: Matrix): Matrix {
  const out = zeros(cols, rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out.data[j * rows + i] = data[i * cols + j];
  return out;
}

/** [A, B]. */
export function sideBySide(a: Matrix, b: Matrix): Matrix {
  const out = zeros(a.rows, a.cols + b.cols);
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.cols; j++) out.data[i * out.cols + j] = a.data[i * a.cols + j];
    for (let j = 0; j < b.cols; j++) out.data[i * out.cols + a.cols + j] = b.data[i * b.cols + j];
  }
  return out;
}

/** Adds `factor` × B to A in place, and returns A. */
export function addTo(a: Matrix, b: Matrix, factor: number = 1): Matrix {
  for (let i = 0; i < a.data.length; i++) a.data[i] += factor * b.data[i];
  return a;
}

/** A B. Zeros in A cost next to nothing, so put the sparse factor first. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  const { rows, cols: inner, data: left } = a;
  const { cols, data: right } = b;
  const data = allocate(rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = left[i * inner + k];
      if (factor === 0) continue;
      for (let j = 0, to = i * cols, from = k * cols; j < cols; j++) data[to + j] += factor * right[from + j];
    }
  }
  return { rows, cols, data };
}

/** A x. */
export function multiplyVector({ rows, cols, data }: Matrix, x: ArrayLike<number>): Float64Array {
  const out = allocate(rows);
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < cols; j++) sum += data[i * cols + j] * x[j];
    out[i] = sum;
  }
  return out;
}

/** A Bᵀ where that is known to be symmetric: half the work, and symmetric to the last bit. */
export function symmetricProduct(a: Matrix, b: Matrix): Matrix {
  const { rows, cols, data: left } = a;
  const right = b.data;
  const data = allocate(rows * rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < cols; k++) sum += left[i * cols + k] * right[j * cols + k];
      data[i * rows + j] = data[j * rows + i] = sum;
    }
  }
  return { rows, cols: rows, data };
}

/** A C Aᵀ for a symmetric C: the covariance of A x when x has covariance C. */
export function sandwich(a: Matrix, c: Matrix): Matrix {
  return symmetricProduct(multiply(a, c), a);
}

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The length of a vector, free of overflow and underflow whatever its units. */
export function magnitude(values: Float64Array): number {
  const squares = innerProduct(values, values);
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
  let length = 0;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) length = Math.hypot(length, values[i]);
  return length;
}

/** The given rows and columns, in the order given. Either may be left out to take all. */
export function submatrix(a: Matrix, rows?: readonly number[], cols?: readonly number[]): Matrix {
  const out = zeros(rows?.length ?? a.rows, cols?.length ?? a.cols);
  for (let i = 0; i < out.rows; i++) {
    const from = (rows ? rows[i] : i) * a.cols;
    for (let j = 0; j < out.cols; j++) out.data[i * out.cols + j] = a.data[from + (cols ? cols[j] : j)];
  }
  return out;
}
