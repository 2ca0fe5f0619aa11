import { noRelaxation, noScfHistory, relaxationHistory, scfHistory } from '../../resolvers/comparison/history.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { wholeNumber } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';

const relaxation: RunOutput<Figure> = {
  name: 'relaxation',
  description: 'energy, largest force and largest stress at each step',
  async make(_, run) {
    const figure = relaxationHistory(run);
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
