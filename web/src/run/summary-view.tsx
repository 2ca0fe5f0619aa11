import { gapName } from '../spectra/gap-name.js';
import { DIAGNOSTIC, type Diagnostic } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { runHref } from '../state/location.js';
import { StructurePicture } from '../structure/structure-picture.js';
import { duration, fixed, significant, utcTime, whole } from '../text/format.js';
import { resultText } from '../text/results.js';
import { Card, Save } from '../ui/card.js';
import { Facts, type Fact } from '../ui/facts.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import { Diagnostics } from './diagnostics.js';
import type { Contents, RunProps } from './run.js';

const SUMMARY = graphql(
  `
    query Summary($id: ID!) {
      run(id: $id) {
        name
        energy
        energyPerAtom
        energies {
          free
        }
        bandGap
        bandGapKPoints
        maxForce
        totalMoment
        stress
        electronCount {
          integral
          expected
        }
        atomCount
        volume
        results {
          name
          label
          number
          text
          unit
        }
        structure {
          id
          massDensity
          cell {
            lengths
            angles
          }
        }
        functional
        kMesh
        spinPolarised
        cutoff: parameter(key: "Grid.GridCutoff") {
          value
        }
        conquestVersion
        processes
        wallTime
        date
        ingestedAt
        sources {
          name
        }
        diagnostics {
          ...Finding
        }
      }
    }
  `,
  [DIAGNOSTIC],
);

type Summary = NonNullable<ResultOf<typeof SUMMARY>['run']>;

function listed(values: readonly (number | null)[] | undefined, decimals: number): string | undefined {
  return values?.map((value) => fixed(value, decimals)).join(', ');
}

/** The named results that have a line of their own. */
const PLACED = [
  'energy',
  'energyPerAtom',
  'freeEnergy',
  'volume',
  'bandGap',
  'maxForce',
  'totalMoment',
  'wallTime',
  'spaceGroup',
  'spaceGroupNumber',
];

function resultsOf(run: Summary): Fact[] {
  const { electronCount: electrons } = run;
  return [
    ['Energy', fixed(run.energy, 6), 'eV'],
    ['Energy per atom', fixed(run.energyPerAtom, 6), 'eV'],
    ['Free energy', fixed(run.energies?.free, 6), 'eV'],
    [gapName(run.bandGapKPoints), fixed(run.bandGap, 3), 'eV'],
    ['Largest force', significant(run.maxForce), 'eV/Å'],
    ['Total moment', fixed(run.totalMoment, 3), 'μB'],
    [
      'Stress xx, yy, zz',
      listed(
        run.stress?.map((row, at) => row[at]),
        3,
      ),
      'GPa',
    ],
    ...run.results
      .filter(({ name }) => !PLACED.includes(name))
      .map((result): Fact => [result.label, resultText(result), result.unit ?? undefined]),
    [
      'Electrons on the grid',
      fixed(electrons?.integral, 4),
      electrons?.expected == null ? '' : `of ${fixed(electrons.expected, 4)}`,
    ],
  ];
}

function cellOf({ atomCount, structure, volume, results }: Summary): Fact[] {
  const [symbol, number] = ['spaceGroup', 'spaceGroupNumber'].map((name) => results.find((each) => each.name === name));
  return [
    ['Space group', symbol && resultText(symbol), number && `(${number.number})`],
    ['Atoms', whole(atomCount)],
    ['a, b, c', listed(structure?.cell?.lengths, 4), 'Å'],
    ['α, β, γ', listed(structure?.cell?.angles, 2), '°'],
    ['Volume', fixed(volume, 3), 'Å³'],
    ['Density', fixed(structure?.massDensity, 4), 'g/cm³'],
  ];
}

function calculationOf(run: Summary): Fact[] {
  return [
    ['Functional', run.functional],
    ['Grid cutoff', run.cutoff && String(Number(run.cutoff.value) || run.cutoff.value), 'Ha'],
    ['k-mesh', run.kMesh?.join(' × ')],
    ['Spin', run.spinPolarised !== null && (run.spinPolarised ? 'polarised' : 'not polarised')],
    ['CONQUEST', run.conquestVersion],
    ['Processes', whole(run.processes)],
    ['Wall time', run.wallTime !== null && duration(run.wallTime)],
    ['Started', run.date && utcTime(run.date)],
    ['Ingested', utcTime(run.ingestedAt)],
  ];
}

function Section({ title, facts }: { title: string; facts: Fact[] }) {
  return (
    <section>
      <h3 class="heading">{title}</h3>
      <Facts facts={facts} />
    </section>
  );
}

export function SummaryView({ run, contents }: RunProps & { contents?: Contents | null }) {
  const query = useQuery(SUMMARY, { id: run.id });
  const summary = query.data?.run;
  const densityProblem = contents?.wavefunctions?.densityProblem;
  const hrefOf = ({ file, line }: Diagnostic) =>
    summary?.sources.some(({ name }) => name === file) ? runHref(run.id, 'files', { file, line }) : undefined;
  const save = summary && (
    <Save label="JSON" name={`${run.name}.json`} content={() => new Blob([JSON.stringify(summary, null, 2)])} />
  );
  return (
    <>
      <Card title="Summary" request={query.request} actions={save}>
        {run.note && <blockquote>{run.note}</blockquote>}
        <Loaded query={query}>
          {() =>
            summary && (
              <div class="summary">
                {summary.structure && !!summary.atomCount && (
                  <Link class="picture" href={runHref(run.id, 'structure')}>
                    <span class="unseen">The final structure in 3-D</span>
                    <StructurePicture id={summary.structure.id} atomCount={summary.atomCount} />
                  </Link>
                )}
                <Section title="Results" facts={resultsOf(summary)} />
                <Section title="Final structure" facts={cellOf(summary)} />
                <Section title="Calculation" facts={calculationOf(summary)} />
              </div>
            )
          }
        </Loaded>
      </Card>
      {summary && (
        <Card title="Diagnostics">
          <Diagnostics diagnostics={summary.diagnostics} hrefOf={hrefOf} />
          {densityProblem && <Note severity="INFO">No band densities or STM images: {densityProblem}</Note>}
          {summary.diagnostics.length === 0 && <p class="caption">Reading its files brought up nothing.</p>}
        </Card>
      )}
    </>
  );
}
