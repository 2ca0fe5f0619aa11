import { describeDiagnostic, type Diagnostic } from '../../domain/run/diagnostic.js';
import type { Parameter } from '../../domain/run/parameters.js';
import { formatTable, type TableCell } from './table.js';

export const RUN_SUMMARY_QUERY = `query ($id: ID!) {
  run(id: $id) {
    id project name title tags note kind status statusReason conquestVersion date wallTime processes functional kMesh
    energy energyPerAtom energies { harrisFoulkes dftTotal free } maxForce stress totalMoment bandGap bandGapKPoints
    version goneFiles storedResults currentVersion { id name } earlierVersions { id name status date energy }
    steps { energy maxForce }
    structure {
      formula atomCount massDensity
      cell { lengths angles volume }
      species { index label element isGhost count mass valenceCharge orbitalCount }
    }
    parameters { key value isDefault }
    diagnostics { severity code message file line }
  }
}`;

type Texts =
  'id' | 'project' | 'name' | 'title' | 'kind' | 'status' | 'statusReason' | 'conquestVersion' | 'date' | 'functional';
type Numbers =
  'wallTime' | 'processes' | 'energy' | 'energyPerAtom' | 'maxForce' | 'totalMoment' | 'bandGap' | 'bandGapKPoints';
type SpeciesColumns = 'index' | 'label' | 'element' | 'count' | 'mass' | 'valenceCharge' | 'orbitalCount';

export interface RunSummary extends Record<Texts, string | null>, Record<Numbers, number | null> {
  tags: string[];
  note: string | null;
  version: number;
  goneFiles: string[];
  storedResults: string[];
  currentVersion: { name: string } | null;
  earlierVersions: { name: string; status: string; date: string | null; energy: number | null }[];
  kMesh: number[] | null;
  stress: (number | null)[][] | null;
  steps: unknown[];
  structure: {
    formula: string;
    atomCount: number;
    massDensity: number | null;
    cell: { lengths: number[]; angles: number[]; volume: number } | null;
    species: (Record<SpeciesColumns, TableCell> & { isGhost: boolean })[];
  } | null;
  parameters: Parameter[];
  diagnostics: Diagnostic[];
}

function quantity(
  values: number | null | undefined | readonly (number | null)[],
  decimals: number,
  unit: string,
): string | null {
  return values == null
    ? null
    : `${[values]
        .flat()
        .map((value) => value?.toFixed(decimals) ?? '-')
        .join('  ')} ${unit}`;
}

function facts(run: RunSummary): [string, TableCell][] {
  const { structure, stress } = run;
  return [
    ['Run', run.name],
    ['Project', run.project],
    ['Id', run.id],
    ['Title', run.title],
    ['Tags', run.tags.join(', ')],
    ['Note', run.note?.replaceAll(/\s*\n\s*/g, ' ')],
    [
      'Version',
      run.currentVersion
        ? `${run.version}, an earlier one of ${run.currentVersion.name}`
        : run.version > 1
          ? run.version
          : null,
    ],
    ['Kind', run.steps.length > 0 ? `${run.kind}, ${run.steps.length} geometries` : run.kind],
    ['Status', run.statusReason ? `${run.status}: ${run.statusReason}` : run.status],
    ['CONQUEST', run.conquestVersion],
    ['Started', run.date],
    ['Wall time', quantity(run.wallTime, 1, 's')],
    ['Processes', run.processes],
    ['Functional', run.functional],
    ['k-mesh', run.kMesh?.join(' × ')],
    ['Formula', structure && `${structure.formula} (${structure.atomCount} atoms)`],
    ['Cell', quantity(structure?.cell?.lengths, 5, 'Å')],
    ['Angles', quantity(structure?.cell?.angles, 3, '°')],
    ['Volume', quantity(structure?.cell?.volume, 4, 'Å³')],
    ['Density', quantity(structure?.massDensity, 4, 'g/cm³')],
    ['Energy', quantity(run.energy, 6, 'eV')],
    ['Per atom', quantity(run.energyPerAtom, 6, 'eV')],
    ['Max force', quantity(run.maxForce, 5, 'eV/Å')],
    [
      'Stress xx yy zz',
      quantity(
        stress?.map((row, axis) => row[axis]),
        4,
        'GPa',
      ),
    ],
    ['Band gap', quantity(run.bandGap, 4, `eV on ${run.bandGapKPoints} k-point${run.bandGapKPoints === 1 ? '' : 's'}`)],
    ['Moment', quantity(run.totalMoment, 4, 'μB')],
    ['Results', run.storedResults.join(', ')],
    ['Gone files', run.goneFiles.join(', ')],
  ];
}

export function formatRunSummary(run: RunSummary): string {
  const species = (run.structure?.species ?? []).map((each) => {
    const element = each.isGhost ? `${each.element ?? ''} ghost` : each.element;
    return [each.index, each.label, element, each.count, each.mass, each.valenceCharge, each.orbitalCount];
  });
  const given = run.parameters
    .filter(({ isDefault }) => !isDefault)
    .map(({ key, value }) => [key, value.replaceAll('\n', '; ')]);
  const versions = run.earlierVersions.map(({ name, status, date, energy }) => [
    name,
    status,
    date,
    energy?.toFixed(6),
  ]);
  const findings = run.diagnostics.map((diagnostic) => [diagnostic.severity, describeDiagnostic(diagnostic)]);
  const sections: [string[] | null, TableCell[][]][] = [
    [null, facts(run).filter(([, value]) => value != null && value !== '')],
    [['Earlier version', 'Status', 'Started', 'Energy (eV)'], versions],
    [['Species', 'Label', 'Element', 'Atoms', 'Mass', 'Valence', 'Orbitals'], species],
    [['Set in the input', 'Value'], given],
    [null, findings],
  ];
  return sections.flatMap(([header, rows]) => (rows.length > 0 ? [formatTable(header, rows)] : [])).join('\n\n');
}
