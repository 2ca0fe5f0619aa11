import type { ComparedRun } from '../../src/domain/comparison/compared-run.js';
import { comparedRun } from '../../src/domain/comparison/compared-run.js';
import type { Vector } from '../../src/domain/math/vector.js';
import { Parameters } from '../../src/domain/run/parameters.js';
import { Run, type RunData } from '../../src/domain/run/run.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';

const structures = new WeakMap<ComparedRun, Structure>();

export const structureOf = (run: ComparedRun) => structures.get(run)!;

/** A finished static run of a structure, which agrees with every other made here but for what is given. */
export function runOf(
  name: string,
  atoms: Structure,
  energy = -1,
  options: Partial<RunData> & { given?: object } = {},
) {
  const { given, ...facts } = options;
  const species = atoms.species.map((each) => each.with({ ionFile: { name: 'ion', digest: 'same' } }));
  const final = atoms.with({ species, energy });
  const keys = Object.entries({ 'General.NumberOfSpecies': 1, 'Grid.GridCutoff': 50, ...given });
  const parameters = new Parameters(keys.map(([key, value]) => ({ key, value: String(value), isDefault: false })));
  const usual = { kind: 'STATIC', status: 'COMPLETED', functional: 'PBE', spinPolarised: false } as const;
  const run = comparedRun(name, new Run({ ...usual, energy, parameters, final, ...facts }));
  structures.set(run, final);
  return run;
}

const FACES: Vector[] = [
  [0, 0, 0],
  [0.5, 0.5, 0],
  [0.5, 0, 0.5],
  [0, 0.5, 0.5],
];

/** The cubic cell of a face-centred crystal. Each atom of the basis lies so far along the cube's diagonal. */
export function faceCentred(edge: number, ...basis: [string, number][]) {
  const atoms = basis.flatMap(([symbol, along]) =>
    FACES.map((face): [string, Vector] => [symbol, face.map((each) => ((each + along) % 1) * edge) as never]),
  );
  return Structure.of(atoms, Cell.orthorhombic(edge, edge, edge));
}

export const rockSalt = (edge = 8, metal = 'Mg') => faceCentred(edge, [metal, 0], ['O', 0.5]);
export const diamond = (edge = 10.3) => faceCentred(edge, ['Si', 0], ['Si', 0.25]);
export const atomsOf = (structure: Structure) =>
  Array.from(structure.atoms(), ({ element, position }): [string, Vector] => [element!, position]);
