// FIRE and quenched MD write the files of MD, but damp the velocities to reach a minimum.

import type { ClockRecord } from './clock.js';

export const NO_PHYSICAL_TIME =
  'The run is a relaxation by FIRE or quenched MD. Its steps take no physical time, so it has no times or velocities, and its kinetic energy and temperature mean nothing.';

export const RELAXATION_CLOCK: ClockRecord = { stretches: [], notes: [NO_PHYSICAL_TIME] };
