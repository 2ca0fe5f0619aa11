import { planOf } from './plan.js';
import { Buffers, Workspace } from './workspace.js';

/** X(k) = Σ x(j)·exp(−2πi·jk/n), in place, for any n. */
export function fft(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  if (im.length !== length) throw new RangeError('The real and imaginary parts differ in length.');
  const plan = planOf(length);
  const workspace = new Workspace();
  const transform = plan.load(workspace);
  const buffers = new Buffers(workspace, plan.rows);
  const input = workspace.view(buffers.data, length);
  for (let at = 0; at < length; at++) {
    input[2 * at] = re[at];
    input[2 * at + 1] = im[at];
  }
  transform(buffers, 1);
  const output = workspace.view(buffers.data, length);
  for (let at = 0; at < length; at++) {
    re[at] = output[2 * at];
    im[at] = output[2 * at + 1];
  }
}

/** Undoes `fft`, in place, with the factor 1/n. */
export function inverseFft(re: Float64Array, im: Float64Array): void {
  // Exchanging the parts before and after a transform changes the sign of its exponent.
  fft(im, re);
  for (let at = 0; at < re.length; at++) {
    re[at] /= re.length;
    im[at] /= re.length;
  }
}
