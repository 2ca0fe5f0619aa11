// AssemblyScript. The inner loops of the pair search, on two planes of bins that plane-pairer.ts has copied in. U, V
// and W are the fractions along the grid's three axes: a plane has one U, and a row of bins runs along W.

/** Hands on that many pairs of the batch. */
declare function take(count: usize): void;

// The doubles that describe an axis, in the order in which plane-pairer.ts writes them.
const VECTOR = 0;
const DUAL = 3;
const HEIGHT = 6;
const CORNER = 7;
const SIZE = 8;
const REACH = 9;
const IS_PERIODIC = 10;
const AXIS_BYTES = 88;

const BATCH_SIZE: usize = 2048;
/** Candidates that are measured together: one for each bit of a word. */
const GROUP_SIZE: usize = 64;
/** 1 + 10⁻⁸ widens what is searched, so that rounding loses no pair. */
const MARGIN: f64 = 1.00000001;

export const AXES = memory.data(3 * AXIS_BYTES, 8);
export const FIRST = memory.data(4 * <i32>BATCH_SIZE, 8);
export const SECOND = memory.data(4 * <i32>BATCH_SIZE, 8);
export const SQUARED_DISTANCES = memory.data(8 * <i32>BATCH_SIZE, 8);

const MEASURED = memory.data(8 * <i32>GROUP_SIZE, 16);

let limit: f64 = 0;
let isOrthogonal = false;
/** A plane is its bins' first slots and its last one's end, then its atoms and their positions at these offsets. */
let atomsOffset: usize = 0;
let positionsOffset: usize = 0;
let batched: usize = 0;

export function begin(radius: f64, orthogonal: bool, atoms: usize, positions: usize): void {
  limit = radius * radius;
  isOrthogonal = orthogonal;
  atomsOffset = atoms;
  positionsOffset = positions;
  batched = 0;
}

export function finish(): void {
  if (batched) take(batched);
}

function ofAxis(axis: i32, field: i32): f64 {
  return load<f64>(AXES + axis * AXIS_BYTES + 8 * field);
}

function fraction(axis: i32, x: f64, y: f64, z: f64): f64 {
  return x * ofAxis(axis, DUAL) + y * ofAxis(axis, DUAL + 1) + z * ofAxis(axis, DUAL + 2);
}

/** Counted from the plane's first. */
function firstSlot(plane: usize, bin: i32): usize {
  return load<u32>(plane + 4 * bin) - load<u32>(plane);
}

function squaredGaps(position: usize, from: v128): v128 {
  const gaps = f64x2.sub(v128.load(position), from);
  return f64x2.mul(gaps, gaps);
}

/**
 * Writes the squared distances of `count` positions to `MEASURED`, and gives a bit for each that is near enough: a
 * branch on that would often be mispredicted. It goes two positions at a time, so it may read one too many.
 */
function measure(x: f64, y: f64, z: f64, position: usize, count: usize): u64 {
  const xy = f64x2.replace_lane(f64x2.splat(x), 1, y);
  const zx = f64x2.replace_lane(f64x2.splat(z), 1, x);
  const yz = f64x2.replace_lane(f64x2.splat(y), 1, z);
  const limits = f64x2.splat(limit);
  let near: u64 = 0;
  for (let at: usize = 0; at < count; at += 2, position += 48) {
    const a = squaredGaps(position, xy);
    const b = squaredGaps(position + 16, zx);
    const c = squaredGaps(position + 32, yz);
    const across = f64x2.add(v128.shuffle<f64>(a, b, 0, 3), v128.shuffle<f64>(a, c, 1, 2));
    const squared = f64x2.add(across, v128.shuffle<f64>(b, c, 0, 3));
    v128.store(8 * at, squared, MEASURED);
    near |= (<u64>i64x2.bitmask(f64x2.le(squared, limits))) << at;
  }
  return near & (u64.MAX_VALUE >> (GROUP_SIZE - count));
}

function pairWithSlots(atom: u32, x: f64, y: f64, z: f64, plane: usize, slot: usize, end: usize): void {
  for (; slot < end; slot += GROUP_SIZE) {
    if (batched + GROUP_SIZE > BATCH_SIZE) {
      take(batched);
      batched = 0;
    }
    const others = plane + atomsOffset + 4 * slot;
    let near = inline.always(measure(x, y, z, plane + positionsOffset + 24 * slot, min(GROUP_SIZE, end - slot)));
    let count = batched;
    for (; near; near &= near - 1, count++) {
      const at = <usize>ctz(near);
      store<u32>(4 * count, atom, FIRST);
      store<u32>(4 * count, load<u32>(others + 4 * at), SECOND);
      store<f64>(8 * count, load<f64>(8 * at, MEASURED), SQUARED_DISTANCES);
    }
    batched = count;
  }
}

/** Pairs each atom of a row with the part of row (i, j), in image `c` along the rows, that its sphere meets. */
function pairRows(plane: usize, row: i32, other: usize, i: i32, j: i32, c: i32, isSameRow: bool): void {
  const a = floor(i / ofAxis(0, SIZE));
  const b = floor(j / ofAxis(1, SIZE));
  if (b != 0 && !ofAxis(1, IS_PERIODIC)) return;
  const size = <i32>ofAxis(2, SIZE);
  const reach = <i32>ofAxis(2, REACH);
  const otherRow = (j - <i32>(b * ofAxis(1, SIZE))) * size;
  const end = firstSlot(plane, row * size + min(size, max(0, (c + 1) * size + reach)));
  let slot = firstSlot(plane, row * size + min(size, max(0, c * size - reach)));
  if (slot == end) return;

  const shiftX = a * ofAxis(0, VECTOR) + b * ofAxis(1, VECTOR) + c * ofAxis(2, VECTOR);
  const shiftY = a * ofAxis(0, VECTOR + 1) + b * ofAxis(1, VECTOR + 1) + c * ofAxis(2, VECTOR + 1);
  const shiftZ = a * ofAxis(0, VECTOR + 2) + b * ofAxis(1, VECTOR + 2) + c * ofAxis(2, VECTOR + 2);
  const middleU = ofAxis(0, CORNER) + (i + 0.5) / ofAxis(0, SIZE);
  const middleV = ofAxis(1, CORNER) + (j + 0.5) / ofAxis(1, SIZE);
  const halfU = (0.5 * ofAxis(0, HEIGHT)) / ofAxis(0, SIZE);
  const halfV = (0.5 * ofAxis(1, HEIGHT)) / ofAxis(1, SIZE);
  const startW = ofAxis(2, CORNER) + c;
  const bins = <f64>size;
  const binsPerBohr = bins / ofAxis(2, HEIGHT);
  for (; slot < end; slot++) {
    const position = plane + positionsOffset + 24 * slot;
    const x = load<f64>(position);
    const y = load<f64>(position, 8);
    const z = load<f64>(position, 16);
    let left = limit * MARGIN;
    if (isOrthogonal) {
      // Twice the distances to the other row, or 0 from inside it.
      const u = abs(inline.always(fraction(0, x, y, z)) - middleU) * ofAxis(0, HEIGHT) - halfU;
      const v = abs(inline.always(fraction(1, x, y, z)) - middleV) * ofAxis(1, HEIGHT) - halfV;
      const gapU = u + abs(u);
      const gapV = v + abs(v);
      left -= 0.25 * (gapU * gapU + gapV * gapV);
      if (left < 0) continue;
    }
    const centre = (inline.always(fraction(2, x, y, z)) - startW) * bins;
    const span = sqrt(left) * binsPerBohr;
    const low = centre - span;
    const high = centre + span;
    if (high < 0 || low >= bins) continue;
    const from = isSameRow ? slot + 1 : firstSlot(other, otherRow + max(0, <i32>low));
    const to = firstSlot(other, otherRow + min(size - 1, <i32>high) + 1);
    const atom = load<u32>(plane + atomsOffset + 4 * slot);
    inline.always(pairWithSlots(atom, x - shiftX, y - shiftY, z - shiftZ, other, from, to));
  }
}

/**
 * Pairs each row of a plane with the rows around it in `other`, which is plane `i` or an image of that. Within one
 * plane a row takes only half of them; the other half come to it in turn.
 */
export function pairPlanes(plane: usize, other: usize, i: i32, isSamePlane: bool): void {
  const size = <i32>ofAxis(2, SIZE);
  const reach = <i32>ofAxis(1, REACH);
  const images = <i32>(ofAxis(2, IS_PERIODIC) * ceil(ofAxis(2, REACH) / size));
  for (let row = 0; row < ofAxis(1, SIZE); row++) {
    if (firstSlot(plane, row * size) == firstSlot(plane, (row + 1) * size)) continue;
    for (let j = isSamePlane ? row : row - reach; j <= row + reach; j++) {
      const isOwn = isSamePlane && j == row;
      for (let c = isOwn ? 0 : -images; c <= images; c++) pairRows(plane, row, other, i, j, c, isOwn && c == 0);
    }
  }
}
