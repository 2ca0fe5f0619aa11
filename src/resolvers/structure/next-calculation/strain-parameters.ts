import { AXIS_ENUM } from '../../analysis/common-parameters.js';
import { choices, numbers } from '../../analysis/parameter-types.js';

export const STRAIN_PARAMETERS = {
  strains: numbers({
    help: 'A series for elastic constants: sizes like 0.005,0.01, by which each axis is stretched and shrunk in turn.',
  }),
  strainAxes: choices(AXIS_ENUM, { rank: 'advanced', help: 'Only these axes get those strains.' }),
};
