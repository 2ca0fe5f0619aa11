import * as v from 'valibot';
import { convergence, CONVERGENCE_LIMITS, type Convergence } from '../../domain/comparison/convergence.js';
import { EOS_MODELS } from '../../domain/comparison/eos-models.js';
import type { EquationOfState } from '../../domain/comparison/equation-of-state.js';
import { reaction, type Reaction } from '../../domain/comparison/reaction.js';
import { convergenceFigure } from '../../figures/comparison/convergence.js';
import { equationOfStateFigure } from '../../figures/comparison/equation-of-state.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { COMPARED_RUNS } from './load-runs.js';

const EQUATION_OF_STATE: Kind<EquationOfState> = { name: 'equation of state' };
const CONVERGENCE: Kind<Convergence> = { name: 'convergence' };
const REACTION: Kind<Reaction> = { name: 'reaction' };

export const equationOfStateOf = defineOperation({
  name: 'comparison.eos',
  inputs: [COMPARED_RUNS],
  args: v.picklist(EOS_MODELS),
  output: EQUATION_OF_STATE,
  async run([runs], model) {
    // Loaded here, so that no other command pays for the fitting libraries at its start.
    const { equationOfState } = await import('../../domain/comparison/equation-of-state.js');
    return equationOfState(runs, model);
  },
});

export const equationOfStateFigureOf = defineOperation({
  name: 'eos.figure',
  inputs: [EQUATION_OF_STATE],
  args: v.null(),
  output: FIGURE,
  run: ([fit]) => equationOfStateFigure(fit),
});

export const convergenceOf = defineOperation({
  name: 'comparison.convergence',
  inputs: [COMPARED_RUNS],
  args: v.object({ parameter: v.string(), tolerance: FINITE, towards: v.picklist(CONVERGENCE_LIMITS) }),
  output: CONVERGENCE,
  run: ([runs], { parameter, ...options }) => convergence(runs, parameter, options),
});

export const convergenceFigureOf = defineOperation({
  name: 'convergence.figure',
  inputs: [CONVERGENCE],
  args: v.null(),
  output: FIGURE,
  run: ([study]) => convergenceFigure(study),
});

export const reactionOf = defineOperation({
  name: 'comparison.reaction',
  inputs: [COMPARED_RUNS],
  args: v.array(FINITE),
  output: REACTION,
  run: ([runs], coefficients) => reaction(runs, coefficients),
});
