import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { slabsOf } from '../../domain/grid/values.js';

const MAGIC = '\x93NUMPY\x01\x00';
const HEADER_BYTES = 128;

function interleaved(real: Float64Array, imaginary: Float64Array): Float64Array {
  const pairs = new Float64Array(2 * real.length);
  for (let at = 0; at < real.length; at++) {
    pairs[2 * at] = real[at];
    pairs[2 * at + 1] = imaginary[at];
  }
  return pairs;
}

/** The values with every digit, as NumPy's float64 or complex128. The file holds no cell. */
export async function* writeNpy(
  { shape, real, imaginary }: ChargeGrid,
  slabPoints?: number,
): AsyncGenerator<Uint8Array> {
  const fields = `{'descr': '${imaginary ? '<c16' : '<f8'}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const header = Buffer.from(`${`${MAGIC}..${fields}`.padEnd(HEADER_BYTES - 1)}\n`, 'latin1');
  header.writeUInt16LE(HEADER_BYTES - MAGIC.length - 2, MAGIC.length);
  yield header;
  for (const slab of slabsOf(shape, 0, slabPoints)) {
    const plain = await real.read(slab);
    const values = imaginary ? interleaved(plain, await imaginary.read(slab)) : plain;
    yield new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  }
}
