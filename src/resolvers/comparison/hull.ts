import {
  convexHull,
  type Hull,
  type HullEntry,
  type HullPhase,
  type HullProduct,
  type HullReference,
} from '../../domain/stability/hull.js';
import { hullFigure } from '../../figures/comparison/hull.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { texts } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import type { ComparedRuns } from './compared-runs.js';
import { COMPARISON_SUBJECT, runFields } from './subject.js';

const PER_ATOM = { unit: { ...EV, symbol: 'eV/atom' }, decimals: 4 };

function phaseFields<R extends HullPhase>(f: FieldMakers<R>): ResultFields<R> {
  return { ...runFields(f), formula: f.text({ help: 'Reduced, with its elements in alphabetical order.' }) };
}

const PRODUCT = defineResult<HullProduct>({
  name: 'HullProduct',
  help: 'A stable phase that another decomposes into.',
  fields: (f) => ({ ...phaseFields(f), fraction: f.number({ help: 'The share of the atoms that goes into it.' }) }),
});

function describeProducts({ decomposition }: HullEntry): string | null {
  if (decomposition.length === 1) return `${decomposition[0].formula} (${decomposition[0].name})`;
  return decomposition.map(({ formula, fraction }) => `${(100 * fraction).toFixed(1)}% ${formula}`).join(' + ') || null;
}

const ENTRY = defineResult<HullEntry>({
  name: 'HullEntry',
  help: 'One run. Energies are in eV for each atom.',
  fields: (f) => ({
    ...phaseFields(f),
    fractions: f.vector({ isHidden: true, help: "Of its atoms, for each of the hull's `elements`." }),
    formationEnergyPerAtom: f.number({
      ...PER_ATOM,
      label: 'Formation energy',
      help: 'From the lowest run of each pure element.',
    }),
    energyAboveHull: f.number({
      ...PER_ATOM,
      label: 'Above the hull',
      help: 'Its energy less that of the lowest mixture with the same atoms.',
    }),
    stable: f.flag({ help: 'Whether it lies on the hull.' }),
    decomposition: f.of(PRODUCT, 'column')({ isHidden: true, help: 'That mixture. Empty for a stable phase.' }),
    decomposesInto: f.text({
      nullable: true,
      help: 'That mixture in words, by shares of the atoms.',
      of: describeProducts,
    }),
  }),
});

const REFERENCE = defineResult<HullReference>({
  name: 'HullReference',
  help: 'The lowest run of a pure element.',
  fields: (f) => ({
    ...phaseFields(f),
    energyPerAtom: f.number({ ...PER_ATOM, label: 'Reference energy', help: 'Ghosts are left out.' }),
  }),
});

/** Two or more pure elements. */
function hasCorners({ runs }: ComparedRuns): boolean {
  return (
    new Set(runs.map(({ reducedFormula }) => reducedFormula).filter((each) => /^[A-Z][a-z]?$/.test(each ?? ''))).size >
    1
  );
}

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'hull',
  group: 'Stability',
  page: 'Convex hull',
  title: 'Convex hull',
  help: 'Formation energies, the energy above the convex hull, and what each phase decomposes into. It needs a run of each pure element.',
  parameters: {
    system: texts({
      placeholder: 'Li,O',
      help: 'Only the runs that are made of these elements. The figure has them in this order.',
    }),
  },
  isOffered: hasCorners,
  result: defineResult<Hull>({
    name: 'Hull',
    help: 'Phase stability at zero temperature and pressure.',
    warnings: 'They name the runs that are left out, and those that should not be compared.',
    figure: { help: 'The phase diagram of two or three elements; else the distance of each phase from the hull.' },
    fields: (f) => ({
      elements: f.of('String', 'vector')({ help: 'In alphabetical order, or in that of `system`.' }),
      entries: f.of(
        ENTRY,
        'column',
      )({
        help: 'In the order of the runs. One with no energy, with a charge or with an unknown element is left out.',
      }),
      references: f.of(REFERENCE, 'column')({ help: 'One for each element.' }),
    }),
  }),
  run: (runs, { system }) => convexHull(runs, system),
  draw: hullFigure,
});
