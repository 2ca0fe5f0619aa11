import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { comparabilityWarnings } from '../../src/domain/comparison/comparability.js';
import { comparedRun } from '../../src/domain/comparison/compared-run.js';
import { gridPointsFromCutoff } from '../../src/domain/input/grid-points.js';
import { canonicalValue, foldKey } from '../../src/domain/run/parameters.js';
import { Run } from '../../src/domain/run/run.js';
import { parseConquestInput } from '../../src/formats/conquest/input.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { readCalculation } from '../../src/ingest/calculation/index.js';
import { DiskFolder } from '../../src/ingest/disk-folder.js';
import { planCalculation, writeConquestInput } from '../../src/library/structures.js';

const CORPUS = '../shared/corpus';
const runs = new Map(
  readdirSync(CORPUS, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('Conquest_input'))
    .map(dirname)
    .map((name) => {
      const diagnostics = new Diagnostics();
      const { run } = readCalculation(new DiskFolder(join(CORPUS, name)), {}, diagnostics);
      return [name, new Run({ ...run, diagnostics: diagnostics.all })];
    }),
);

function exported(run: Run, repeats = [1, 1, 1]) {
  const structure = run.structure('INITIAL')!;
  const plan = planCalculation(structure.supercell(repeats), {}, { parameters: run.parameters, structure });
  return { input: writeConquestInput(plan), notes: plan.notes.join('\n') };
}

/** The first of each key and block, with its words spelt one way. */
function contentOf(text: string | Buffer) {
  const { entries, blocks } = parseConquestInput(memoryFile('Conquest_input', text), new Diagnostics());
  const keys = entries
    .filter((entry) => !blocks.some((block) => block.entries.includes(entry)))
    .map(({ key, value }) => [key, foldKey(key), canonicalValue(value || 'T')]);
  const rows = blocks
    .filter((block) => block.rows.length > 0)
    .map(({ name, rows: own }) => [name, `%${foldKey(name)}`, own.map((row) => canonicalValue(row.text)).join('\n')]);
  return new Map([...keys, ...rows].toReversed().map(([name, key, value]) => [key, { name, value }]));
}

const OF_THE_FOLDER = /^(?:iocoordinates|iopdb|generalnumberofspecies|generalpaofromfiles|%chemicalspecieslabel)/;
const exportable = [...runs].filter(([, run]) => run.structure('INITIAL')?.species.every(({ mass }) => mass !== null));

test.each(exportable)('each key and block of %s is exported, or said to be left out or unused', (name, run) => {
  const { input, notes } = exported(run);
  const [given, written] = [readFileSync(join(CORPUS, name, 'Conquest_input')), input].map(contentOf);
  const told = foldKey(
    [
      notes.match(/Left out.*/g),
      ...run.diagnostics.filter(({ code }) => /UNUSED_KEY|INPUT_EDITED/.test(code)).map(({ message }) => message),
    ].join(),
  );
  const kept = [...given].filter(([key, each]) => !OF_THE_FOLDER.test(key) && !told.includes(foldKey(each.name)));
  expect(kept.map(([key]) => [key, written.get(key)?.value])).toEqual(kept.map(([key, { value }]) => [key, value]));
});

test("the grid of a cutoff is that of CONQUEST's log", () => {
  const checked = exportable.flatMap(([name, run]) => {
    const log = readdirSync(join(CORPUS, name)).includes('Conquest_out')
      ? readFileSync(join(CORPUS, name, 'Conquest_out'), 'utf8')
      : '';
    const printed = /Integration grid spacing: +(\S+) a0 x +(\S+) a0 x +(\S+) a0/.exec(log)?.slice(1);
    const isPlain =
      !run.parameters.number('Grid.PointsAlongX') && !/blip/i.test(run.parameters.text('Basis.BasisSet') ?? '');
    if (!printed || !isPlain || !/^(?:runs|methods)/.test(name) || run.kind === 'MD') return [];
    const { lengths } = run.structure('INITIAL')!.cell!;
    const points = gridPointsFromCutoff(run.parameters, lengths);
    return [
      {
        name,
        error: Math.max(...points.map((count, axis) => Math.abs(lengths[axis] / count - Number(printed[axis])))),
      },
    ];
  });
  expect(checked.length).toBeGreaterThan(30);
  expect(checked.filter(({ error }) => error > 0.00051)).toEqual([]);
});

test('the 2×1×1 supercell of grid-base has 40×20×20 points, and Γ alone', () => {
  expect(exported(runs.get('faults/grid-base')!, [2, 1, 1]).input).toMatch(
    /PointsAlongX 40\nGrid.PointsAlongY 20\nGrid.PointsAlongZ 20\n[^]*MPMeshX 1\n/,
  );
});

test.each([
  ['faults/hubbard-u/with', 'faults/hubbard-u/without', ['DM.DFTplusU']],
  ['methods/dscf-water', 'methods/dscf-triplet', ['DeltaSCF.TargetChannel']],
  ['methods/pol-mgo-0', 'methods/pol-mgo-dz', []],
  ['methods/wf-al100', 'methods/wf-al100-2proc', []],
  ['methods/relax-fire', 'methods/relax-lbfgs', ['minE.SCTolerance']],
])('%s against %s warns of %j', (a, b, keys) => {
  const warnings = comparabilityWarnings([a, b].map((name) => comparedRun(name, runs.get(name)!)));
  const differing = warnings.filter(({ code }) => code === 'DIFFERENT_SETTING');
  expect(differing.map(({ message }) => /differ in (.*?):/.exec(message)![1])).toEqual(keys);
});
