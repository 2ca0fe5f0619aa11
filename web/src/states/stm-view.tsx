import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed, whole } from '../text/format.js';
import { Check, NumberField, Select, Slider, Switch } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { Loaded } from '../ui/states.js';
import { WRITTEN, type Wavefunctions } from './written.js';

const STM = graphql(
  `
    query Stm(
      $id: ID!
      $bias: Float!
      $z: Float!
      $isovalue: Float!
      $repeats: [Int!]
      $showAtoms: Boolean
      $isLevel: Boolean!
    ) {
      run(id: $id) {
        stm(bias: $bias) {
          notes
          stateCount
          surfaceZ
          constantHeightFigure(z: $z, repeats: $repeats, showAtoms: $showAtoms) @include(if: $isLevel) {
            ...Plot
          }
          constantCurrentFigure(isovalue: $isovalue, repeats: $repeats, showAtoms: $showAtoms) @skip(if: $isLevel) {
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE],
);

const MODES = { current: 'Constant current', height: 'Constant height' };
const REPEATS = { 1: '1 × 1', 2: '2 × 2', 3: '3 × 3', 4: '4 × 4' };
const USUAL_ISOVALUE = 1e-5;
const USUAL_HEIGHT = 2;
const WIDEST_BIAS = 5;
const BIAS_STEP = 0.05;

/** As far as the slider can go to one side before it would need a state that was not written. */
function reach(lacking: readonly (number | null)[]): number {
  const nearest = Math.min(...lacking.map((energy) => Math.abs(energy ?? Infinity)));
  return Number(Math.min(WIDEST_BIAS, (Math.ceil(nearest / BIAS_STEP) - 1) * BIAS_STEP).toFixed(2));
}

function Images({ run, wavefunctions: { written } }: RunProps & { wavefunctions: Wavefunctions }) {
  const params = useParams();
  const [below, above] = [
    reach(written.map((each) => each.lackingBelow)),
    reach(written.map((each) => each.lackingAbove)),
  ];
  const bias = params.number('bias') ?? (below > 0 ? -Math.min(2, below) : Math.min(2, above));
  const z = params.number('z');
  const isLevel = params.choice('mode', MODES) === 'height' && z !== undefined;
  const repeats = Number(params.choice('repeats', REPEATS));
  const query = useQuery(STM, {
    id: run.id,
    bias,
    z: z ?? 0,
    isovalue: params.number('isovalue') ?? USUAL_ISOVALUE,
    repeats: [repeats, repeats],
    showAtoms: params.flag('atoms'),
    isLevel,
  });
  const surfaceZ = query.data?.run?.stm?.surfaceZ;
  const usualZ = surfaceZ === undefined ? undefined : Number((surfaceZ + USUAL_HEIGHT).toFixed(2));
  const controls = (
    <>
      <Slider name="bias" label="Sample bias" unit="V" value={bias} min={-below} max={above} step={BIAS_STEP} />
      <Switch name="mode" label="Mode" options={MODES} also={{ z: z ?? usualZ }} />
      {params.choice('mode', MODES) === 'height' ? (
        <NumberField name="z" label="Tip’s z" unit="Å" placeholder="" />
      ) : (
        <NumberField
          name="isovalue"
          label="Density"
          unit="1/bohr³"
          placeholder={USUAL_ISOVALUE.toExponential()}
          class="in-use"
          min={0}
        />
      )}
      <Select name="repeats" label="Cells" options={REPEATS} />
      <Check name="atoms" label="Mark atoms" />
    </>
  );
  return (
    <FigureCard
      title="STM image"
      query={query}
      controls={controls}
      show={(data) => {
        const stm = data.run?.stm;
        return (
          stm && {
            figure: stm.constantHeightFigure ?? stm.constantCurrentFigure,
            notes: stm.notes,
            facts: [
              ['Model', 'Tersoff–Hamann'],
              ['States in the sum', whole(stm.stateCount)],
              ['Highest atom’s z', fixed(stm.surfaceZ, 3), 'Å'],
            ],
          }
        );
      }}
    />
  );
}

export function StmView({ run }: RunProps) {
  return (
    <Loaded query={useQuery(WRITTEN, { id: run.id })}>
      {(data) => data.run?.wavefunctions && <Images run={run} wavefunctions={data.run.wavefunctions} />}
    </Loaded>
  );
}
