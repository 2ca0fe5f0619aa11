import { MD_QUANTITIES } from '../../domain/dynamics/quantities.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import type { RequestContext } from '../../resolvers/context.js';
import { builder } from '../builder.js';
import { requireListable } from '../common.js';
import { AtomFilterInput, atomFilterOf } from '../structure/inputs.js';

const WindowInput = builder.inputType('Window', {
  description: 'MD step numbers, both ends included; `stride` takes every n-th record of those.',
  fields: (t) => ({
    from: t.int({ description: 'The first step.' }),
    to: t.int({ description: 'The last step.' }),
    stride: t.int({ description: 'It counts records of the file that is read, not steps.' }),
  }),
});

export const MdQuantityType = builder.enumType('MdQuantity', {
  values: MD_QUANTITIES,
  description: 'Energies in eV, TEMPERATURE in K, PRESSURE in GPa, VOLUME in Å³.',
});

export const windowArg = builder.args((t) => ({ window: t.field({ type: WindowInput }) }));

export const atomsArg = builder.args((t) => ({
  atoms: t.field({
    type: AtomFilterInput,
    description: "All but ghosts if left out. A column is taken in the window's first frame.",
  }),
}));

/** Arguments with their filter of atoms in internal units. */
export function withAtoms<T extends { atoms?: typeof AtomFilterInput.$inferInput | null }>(
  args: T,
): Omit<T, 'atoms'> & { atoms: AtomFilter } {
  return { ...args, atoms: atomFilterOf(args.atoms) };
}

export const NOTES_FIELD = { description: 'What to know before trusting the numbers; empty if nothing.' } as const;

export function listOf(values: ArrayLike<number>, { limits }: RequestContext, factor = 1): number[] {
  requireListable(values.length, limits, 'Give a window or a stride, or download the CSV of the figure.');
  return Array.from(values, (value) => value * factor);
}
