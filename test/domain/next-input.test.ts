import { describe, expect, test } from 'vitest';
import {
  planCalculation,
  writeConquestInput,
  type CalculationOptions,
  type StructureEdit,
} from '../../src/library/structures.js';
import { prepared, read } from '../ingest/calculation/folders.js';

function next(keys: string, steps: StructureEdit[] = [], options: CalculationOptions = {}) {
  const run = read(prepared(['1 15.999 O', '2 55.845 Fe', '3 58.693 Ni'], keys));
  const [structure, { parameters }] = [run.structure()!, run];
  const plan = planCalculation(structure.edit(steps), options, { parameters, structure });
  return { input: writeConquestInput(plan), notes: plan.notes.join('\n') };
}

describe('DFT+U', () => {
  const keys = 'DM.DFTplusU T\n%block DFTplusU\n2 3 2 1 0.15\n%endblock';
  const rowsAfter = (...steps: StructureEdit[]) => /%block DFTplusU\n([^%]*)\n%/.exec(next(keys, steps).input)?.[1];

  test('stays a block though it has one row, and names the version that it needs', () => {
    expect(rowsAfter()).toBe('2 3 2 1 0.15');
    expect(next(keys).notes).toContain('DM.DFTplusU needs CONQUEST 1.6');
    expect(next(keys).notes).not.toMatch(/renumbered|no row/);
  });

  test('follows its species', () => {
    expect(rowsAfter({ swapSpecies: [2, 3] })).toBe('3 3 2 1 0.15');
    expect(rowsAfter({ remove: { elements: ['O'] } })).toBe('1 3 2 1 0.15');
    expect(rowsAfter({ replaceSpecies: { species: 3, with: { element: 'Fe', label: 'Fe_down' } } })).toBe(
      '2 3 2 1 0.15\n3 3 2 1 0.15',
    );
  });

  test('goes to no other element', () => {
    const { input, notes } = next(keys, [{ replaceSpecies: { species: 2, with: { element: 'Zn' } } }]);
    expect(input).not.toContain('DFTplusU');
    expect(notes).toContain('no row for Zn');
  });
});

test('an unknown block of one row stays a block', () => {
  expect(next('%block Axes\n1 0.0 1.0\n%endblock').input).toContain('%block Axes\n1 0.0 1.0\n%endblock');
});

describe('a total spin', () => {
  const keys = 'Spin.SpinPolarised T\nSpin.FixSpin T\n%block Fe\nAtom.SpinNeUp 10\nAtom.SpinNeDn 6\n%endblock';
  const total = (value: string) => ({ settings: [{ key: 'spin.magn', value }] });

  test.each(['0', '2'])("of %s takes out the species' spins that would override it", (value) => {
    const { input, notes } = next(keys, [], total(value));
    expect(input).toContain(`Spin.Magn ${value}\n`);
    expect(input).not.toContain('SpinNeUp');
    expect(notes).toContain('add up to 4');
  });

  test('keeps spins that agree with it, or that were asked for', () => {
    expect(next(keys, [], total('4')).input).toContain('Atom.SpinNeUp 10');
    const { input, notes } = next(keys, [], { ...total('4'), species: [{ element: 'Fe', moment: 2 }] });
    expect(input).toContain('Atom.SpinNeUp 9');
    expect(notes).toContain('add up to 2, which CONQUEST uses in place of the total of 4');
  });

  test('takes out the counts that outrank it, and needs spin polarisation', () => {
    expect(next('Spin.SpinPolarised T\nSpin.NeUP 21\nSpin.NeDN 19', [], total('4')).input).not.toContain('NeUP');
    expect(next('', [], total('4')).notes).toContain('not spin-polarised');
  });
});
