import type { Structure } from '../structure/structure.js';
import type { ComparedRun } from './compared-run.js';

/** Gives the final structure of a run that has one, so that a study need not hold them all in memory. */
export type StructureSource = (run: ComparedRun) => Structure | Promise<Structure>;
