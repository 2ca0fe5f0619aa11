import { describe, expect, it } from 'vitest';
import { Stm } from '../../src/domain/states/stm.js';
import { bandDensities } from '../../src/domain/states/densities.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { weighStates } from '../../src/domain/states/weights.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { bruteDensity, LABELS, stateRun, weightOf, type Encoding } from '../support/states.js';

/** Four support functions on each atom, and so eight bands, with a coefficient for each orbital of the ion file. */
function multiSiteRun(encoding: Encoding) {
  const blocks = [
    { k: 1, bands: [] },
    { k: 2, bands: [1, 2, 3, 4, 5, 6] },
  ];
  const files = stateRun({ encoding, blocks, spins: [0, 1], processes: [[2], [1]], settings: 'Basis.MultisiteSF T' });
  const rows = String(files['eigenvalues.dat'])
    .replace(/^# \d+/, '# 8')
    .split('\n');
  files['eigenvalues.dat'] = rows.filter((row) => !(Number(/^(\d+) \S+$/.exec(row)?.[1]) > 8)).join('\n');
  files.Conquest_input = String(files.Conquest_input).replace(/Supports \d+/, 'Supports 4');
  return files;
}

const statesOf = async (files: ReturnType<typeof stateRun>) =>
  (await readRun(new MemoryFolder(files))).datasetsOf(Wavefunctions)[0];
const orbitalsWhere = (test: (l: number) => boolean) =>
  LABELS.flatMap(({ l }, at) => (test(l) ? LABELS.length + at : []));

describe('a multi-site run that wrote the coefficients of its orbitals', () => {
  it.each(['little', 'text'] as const)('has band densities and weights by l, from %s files', async (encoding) => {
    const states = await statesOf(multiSiteRun(encoding));
    expect([states.bandCount, states.densityProblem]).toEqual([8, null]);
    const values = await bandDensities(states, [5], { kPoint: 2, spin: 'DOWN' })[0].values();
    expect(values[(2 * 7 + 3) * 32 + 2] / bruteDensity(1, 2, 5, [2, 3, 1])).toBeCloseTo(1, 5);
    const [, down] = await weighStates(states, { atoms: { numbers: [2] }, l: 2 });
    expect(down.weights[4]).toBeCloseTo(
      weightOf(
        1,
        2,
        5,
        orbitalsWhere((l) => l === 2),
      ),
      12,
    );
  });

  it('has the STM image of the same states in a plain run', async () => {
    const images = [multiSiteRun('little'), stateRun({ spins: [0, 1] })].map(async (files) => {
      const stm = new Stm(await statesOf(files), { bias: 0.012, fermiOffset: 0.033 });
      return (await stm.constantHeight(2)).values;
    });
    const [ours, plain] = await Promise.all(images);
    expect(Math.max(...plain)).toBeGreaterThan(0);
    expect(ours).toEqual(plain);
  });

  it('has no densities with the ion file of another basis', async () => {
    const files = multiSiteRun('little');
    const states = await statesOf({ ...files, 'Si.ion': String(files['Si.ion']).replace(/^2 4 1/m, '1 4 1') });
    expect(states.densityProblem).toMatch(/15 orbitals.*17 coefficients/);
    const [, down] = await weighStates(states, { atoms: { numbers: [2] } });
    expect(down.weights[4]).toBeCloseTo(
      weightOf(
        1,
        2,
        5,
        orbitalsWhere(() => true),
      ),
      12,
    );
  });
});
