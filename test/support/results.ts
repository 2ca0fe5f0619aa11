import { createHash } from 'node:crypto';

const STRUCTURE = 'positions forces energy atoms(first: 20) { nodes { electrons moment } }';

/** A selection on a run that touches each kind of result. */
export const RESULTS = `kind status statusReason energy maxForce stress formula bandGap
  parameters { key value } scfCycles { residual }
  initial: structure(at: INITIAL) { ${STRUCTURE} } structure { ${STRUCTURE} }
  steps { energy structure { ${STRUCTURE} } }
  bands { bands { energies } } dos { source total }
  grids { name integral } trajectory { steps times quantities }`;

export function digestOf(value: unknown) {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);
}
