import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { BANDS, coefficientOf, stateRun } from '../support/states.js';

const FIRST = 'Process0000001WF.dat';

async function read(files: Record<string, string | Uint8Array>, ...absent: string[]) {
  const present = Object.entries(files).filter(([name]) => !absent.includes(name));
  const run = await readRun(new MemoryFolder(Object.fromEntries(present)));
  const said = run.diagnostics.filter(({ file }) => file?.startsWith('Process'));
  return {
    states: run.datasetsOf(Wavefunctions).at(0),
    said: said.map(({ code, file, message }) => `${code} ${file}: ${message}`).join('\n'),
  };
}

const block = (k: number, ...bands: number[]) => ({ k, bands });

describe('coefficient files', () => {
  it.each(['little', 'big', 'text'] as const)(
    'are read as %s from two processes, with an empty k-point',
    async (encoding) => {
      const blocks = [block(1), block(2, 5, 3)];
      const { states, said } = await read(stateRun({ encoding, spins: [0, 1], processes: [[2], [1]], blocks }));
      const down = states!.spins[1]!;
      expect(said).toBe('');
      expect([[...down.kPoints], [...down.bands], states!.hasWeights]).toEqual([[2, 2], [5, 3], true]);
      const expected = Array.from({ length: BANDS }, (_, orbital) => coefficientOf(1, 2, 3, orbital)).flat();
      expect([...(await down.coefficients.read(2 * BANDS))]).toEqual(expected);
    },
  );

  it('may have complex numbers broken over two lines', async () => {
    const files = stateRun({ encoding: 'text' });
    const broken = await read({ ...files, [FIRST]: files[FIRST].toString().replaceAll(',', ',\r\n ') });
    expect(broken.states!.spins).toEqual((await read(files)).states!.spins);
  });

  it('name a missing process, at the cost of its spin alone', async () => {
    const files = stateRun({ spins: [0, 1], processes: [[2], [1]] });
    const { states, said } = await read(files, 'Process0000001WF2.dat');
    expect(said).toMatch(/^MISSING_FILE Process0000001WF2.dat/);
    expect(states!.spins.map((written) => written?.bands.length)).toEqual([12, undefined]);
    expect((await read(files, 'Process0000002WF2.dat')).said).toMatch(/^MISSING_FILE.*holds 1 atoms.*later process/);
  });

  it('lose only the weights with a cut S·c file', async () => {
    const files = stateRun();
    const name = 'ProcessSij0000001WF.dat';
    const { states, said } = await read({ ...files, [name]: files[name].slice(0, -30) });
    expect(said).toMatch(/^TRUNCATED_FILE ProcessSij0000001WF.dat/);
    expect([states!.hasWeights, states!.spins[0]!.bands.length]).toEqual([false, 12]);
  });

  it.each(['little', 'text'] as const)('never give a wrong state when cut anywhere, as %s', async (encoding) => {
    const files = stateRun({ encoding, blocks: [block(1, 4), block(2, 4)], overlaps: false });
    const whole = await (await read(files)).states!.spins[0]!.coefficients.read();
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 4, max: files[FIRST].length - 2 }), async (length) => {
        const { states, said } = await read({ ...files, [FIRST]: files[FIRST].slice(0, length) });
        const kept = await states?.spins[0]!.coefficients.read();
        const isNamed = said.startsWith('TRUNCATED_FILE');
        expect(kept ?? isNamed).toEqual(kept ? whole.slice(0, 2 * BANDS) : true);
      }),
      { numRuns: 60 },
    );
  });

  it('are left out with a lost value, or without their own eigenvalues', async () => {
    const files = stateRun({ encoding: 'text' });
    const lost = await read({ ...files, [FIRST]: files[FIRST].toString().replace(/\([^,]+/, '(NaN') });
    const stale = await read({
      ...files,
      'eigenvalues.dat': String(files['eigenvalues.dat']).replace('-0.17', '-0.171'),
    });
    const alone = await read(files, 'eigenvalues.dat');
    expect([lost.states, stale.states, alone.states]).toEqual([undefined, undefined, undefined]);
    expect(lost.said).toMatch(/^LOST_VALUE/);
    expect(stale.said).toMatch(/^STALE_FILE.*band 1 at k-point 1.*another run or geometry/);
    expect(alone.said).toMatch(/^MISSING_FILE.*eigenvalues.dat/);
  });

  it('are placed after the k-points that groups of processes overwrite', async () => {
    const { states, said } = await read(stateRun({ blocks: [block(2, 4)], settings: 'Diag.KProcGroups 2' }));
    expect([...states!.spins[0]!.kPoints]).toEqual([2]);
    expect(said).toMatch(/^STATES_OVERWRITTEN/);
  });

  it('give the last start where an old version appended to them', async () => {
    const { states } = await read(stateRun({ blocks: [block(1, 1), block(2, 1), block(1, 4), block(2, 5)] }));
    expect([...states!.spins[0]!.bands]).toEqual([4, 5]);
  });
});

describe('densities are ruled out', () => {
  it.each([
    ['Basis.MultisiteSF T', /multi-site/],
    ['Basis.BasisSet blips', /blips/],
    ['AtomMove.TypeOfRun cg', /atoms moved/],
  ])('by %s', async (settings, reason) => {
    expect((await read(stateRun({ settings }))).states!.densityProblem).toMatch(reason);
  });

  it('by a missing ion file, or coordinates changed after the run', async () => {
    const files = stateRun();
    const problemWith = async (written: string) =>
      (await read({ ...files, 'coord_next.dat': written })).states!.densityProblem;
    expect((await read(files, 'Si.ion')).states!.densityProblem).toMatch(/ion file of species 1/);
    expect(await problemWith(String(files['c.dat']))).toBeNull();
    expect(await problemWith(String(files['c.dat']).replace('2.5', '2.6'))).toMatch(/another geometry/);
  });
});
