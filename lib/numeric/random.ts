// Blackman and Vigna's xoshiro128++ under Marsaglia and Tsang's ziggurat. Stored scenarios name their noise by a seed,
// so these sequences are part of the file format: they live here, where no dependency's update can change them.

const LAYERS = 256;
const TAIL_START = 3.654152885361009;
const LAYER_AREA = 0.004928673233974655;

const density = (x: number): number => Math.exp(-x * x / 2);

/** Right-hand edges of the ziggurat's layers, from the base up. */
const EDGES = new Float64Array(LAYERS + 1);
EDGES[0] = LAYER_AREA / density(TAIL_START);
EDGES[1] = TAIL_START;
for (let i = 2; i < LAYERS; i++) EDGES[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[i - 1] + density(EDGES[i - 1])));
const HEIGHTS = EDGES.map(density);

/** The top 24 bits of a word, as a number placed symmetrically in (−1, 1). Its low 8 bits choose the layer. */
const signedFraction = (word: number): number => ((word >> 8) + 0.5) * (1 / 0x800000);

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** A seeded source of random numbers. Each `stream` name gives a sequence independent of the others. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number, stream: string = "") {
    const key = `${seed}/${stream}`;
    for (let lane = 0; lane < 4; lane++) {
      let hash = Math.imul(lane + 1, 0x9e3779b9);
      for (let i = 0; i < key.length; i++) hash = mix(hash ^ key.charCodeAt(i)) + lane + 1;
      this.#state[lane] = mix(hash);
    }
  }

  #word(): number {
    const state = this.#state;
    const a = state[0], b = state[1], c = state[2] ^ a, d = state[3] ^ b;
    const sum = (a + state[3]) | 0;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    return (((sum << 7) | (sum >>> 25)) + a) | 0;
  }

  /** Uniform between 0 and 1, both excluded. */
  uniform(): number {
    return ((this.#word() >>> 0) + 0.5) / 0x100000000;
  }

  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal. */
  normal(): number {
    const word = this.#word();
    const layer = word & 0xff;
    const x = signedFraction(word) * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.#outsideCore(x, layer);
  }

  #outsideCore(x: number, layer: number): number {
    if (layer > 0) {
      const height = HEIGHTS[layer] + this.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
      return height < density(x) ? x : this.normal();
    }
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
    }
  }

  /** Fills `out` with standard normal numbers, and returns it. */
  fillNormal(out: Float64Array): Float64Array {
    for (let i = this.#fillFromCore(out, 0); i < out.length; i = this.#fillFromCore(out, i + 1)) out[i] = this.normal();
    return out;
  }

  /** The quick case of `normal` in a loop. It stops at the first number outside a layer's core, and returns its index. */
  #fillFromCore(out: Float64Array, from: number): number {
    const state = this.#state, edges = EDGES;
    let a = state[0], b = state[1], c = state[2], d = state[3];
    let i = from;
    for (; i < out.length; i++) {
      const sum = (a + d) | 0;
      const word = (((sum << 7) | (sum >>> 25)) + a) | 0;
      const x = signedFraction(word) * edges[word & 0xff];
      if (!(Math.abs(x) < edges[(word & 0xff) + 1])) break;
      out[i] = x;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
    return i;
  }
}
