import { atomsOnSlice } from '../../domain/grid/slice-atoms.js';
import type { Slice } from '../../domain/grid/slice.js';
import { labelledWithState } from '../../domain/spectra/electronic-state.js';
import { summedDensity } from '../../domain/states/densities.js';
import type { Stm } from '../../domain/states/stm.js';
import { toUnit } from '../../domain/units.js';
import { describeIndices, sliceFigure, type Colouring } from '../grid/slice.js';
import type { FigureSpec } from '../spec.js';

export interface StmStyle extends Colouring {
  /** Cells along a and b. */
  readonly repeats: readonly number[];
  /** Marks and labels the atoms of the top layer. */
  readonly showAtoms?: boolean | null;
}

/** With the far edges too, so that the picture covers whole cells. */
function tiled(slice: Slice, [alongU, alongV]: readonly number[]): Slice {
  const [n1, n2] = slice.shape;
  const shape = [n1 * alongU + 1, n2 * alongV + 1] as const;
  const values = new Float64Array(shape[0] * shape[1]).map(
    (_, at) => slice.values[(Math.floor(at / shape[1]) % n1) * n2 + ((at % shape[1]) % n2)],
  );
  return { ...slice, shape, values };
}

function imageOf(stm: Stm, slice: Slice, style: StmStyle): Slice {
  const image = tiled(slice, style.repeats);
  if (!style.showAtoms) return image;
  return { ...image, atoms: atomsOnSlice(stm.wavefunctions.structure, { ...image, origin: [0, 0, stm.surface.top] }) };
}

function titleOf({ settings: { bias, fermiOffset }, wavefunctions }: Stm, mode: string): string {
  const volts = (energy: number): string => describeIndices([toUnit(energy, 'EV')]);
  const name = labelledWithState('STM', wavefunctions.eigenvalues.state);
  return `${name} at ${volts(bias)} V, ${mode}${fermiOffset ? `, Fermi offset ${volts(fermiOffset)} eV` : ''}`;
}

export function constantHeightFigure(stm: Stm, slice: Slice, style: StmStyle): FigureSpec {
  const title = titleOf(stm, `z = ${toUnit(slice.origin[2], 'ANGSTROM').toFixed(2)} Å`);
  return sliceFigure(imageOf(stm, slice, style), { ...style, quantity: summedDensity(stm.wavefunctions), title });
}

/** `heights` are values of z in Å. */
export function constantCurrentFigure(stm: Stm, heights: Slice, isovalue: number, style: StmStyle): FigureSpec {
  const title = titleOf(stm, `isovalue ${isovalue < 0.01 ? isovalue.toExponential() : isovalue} /bohr³`);
  const quantity = { label: 'Tip height z', unit: 'Å' };
  return sliceFigure(imageOf(stm, heights, style), { ...style, diverging: false, quantity, title });
}
