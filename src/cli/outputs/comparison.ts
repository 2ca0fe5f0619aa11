import { noRelaxation, noScfHistory, relaxationHistory, scfHistory } from '../../resolvers/comparison/history.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { continuedRelaxation } from '../../resolvers/comparison/continued-relaxation.js';
import { wholeNumber } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';

const relaxation: RunOutput<Figure, { allVersions?: boolean }> = {
  name: 'relaxation',
  description: 'energy, largest force and largest stress at each step',
  options: (command) => void command.option('--all-versions', 'start with the earlier versions that it continues'),
  async make(context, run, { allVersions }) {
    const figure = allVersions ? await continuedRelaxation(context, run) : relaxationHistory(run);
    if (!figure) throw noRelaxation(run);
    return figure;
  },
};

const scf: RunOutput<Figure, { cycle?: number }> = {
  name: 'scf',
  description: 'the way to self-consistency',
  options: (command) => void command.option('--cycle <number>', 'only this cycle, from 1', wholeNumber(1, 1e9)),
  async make(_, run, { cycle }) {
    const figure = scfHistory(run, cycle ?? null);
    if (!figure) throw noScfHistory(run);
    return figure;
  },
};

export const comparisonOutputs: Outputs = { plots: [relaxation, scf] };
