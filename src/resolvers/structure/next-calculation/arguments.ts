import * as v from 'valibot';
import { FUNCTIONAL_CODES, type Functional } from '../../../domain/input/options.js';
import { FINITE, INTEGER } from '../arguments.js';

const TEXT = v.nullish(v.string());
const FLAG = v.nullish(v.boolean());
const SETTINGS = v.nullish(v.pipe(v.array(v.object({ key: v.string(), value: TEXT })), v.maxLength(1000)));

const SPECIES = v.object({
  label: TEXT,
  element: TEXT,
  ionFile: TEXT,
  moment: v.nullish(FINITE),
  supportCount: v.nullish(INTEGER),
  multisiteRangeBohr: v.nullish(FINITE),
  settings: SETTINGS,
});

export const REQUEST = v.object({
  name: v.pipe(v.string(), v.regex(/^\w[\w+.-]{0,59}$/, 'Use up to 60 letters, digits and _+.-')),
  useDefaults: v.boolean(),
  includeIonFiles: v.boolean(),
  options: v.object({
    title: TEXT,
    gridCutoffHartree: v.nullish(FINITE),
    kPoints: v.nullish(v.array(INTEGER)),
    gammaCentred: FLAG,
    functional: v.nullish(v.picklist(Object.keys(FUNCTIONAL_CODES) as Functional[])),
    selfConsistent: FLAG,
    scfTolerance: v.nullish(FINITE),
    spinPolarised: FLAG,
    restart: FLAG,
    species: v.nullish(v.pipe(v.array(SPECIES), v.maxLength(1000))),
    settings: SETTINGS,
  }),
  series: v.nullish(
    v.object({
      volumes: v.nullish(v.array(FINITE)),
      key: TEXT,
      values: v.nullish(v.array(v.string())),
      kPoints: v.nullish(v.array(v.array(INTEGER))),
    }),
  ),
});

export type Request = v.InferOutput<typeof REQUEST>;
