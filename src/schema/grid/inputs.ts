import { builder } from '../builder.js';

export const colouringArgs = builder.args((t) => ({
  log: t.boolean({ description: 'A logarithmic colour scale.' }),
  diverging: t.boolean({ description: 'Colours centred on 0. If left out, they are where values have both signs.' }),
  cap: t.float({ description: 'Values of a larger size get the colour at the end.' }),
}));
