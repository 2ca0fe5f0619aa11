import { comparedRun } from '../../../src/domain/comparison/compared-run.js';
import { Parameters } from '../../../src/domain/run/parameters.js';
import { Run, type RunData } from '../../../src/domain/run/run.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Formula } from '../../../src/domain/structure/formula.js';
import { Structure } from '../../../src/domain/structure/structure.js';

interface Sketch extends Partial<RunData> {
  formula?: string;
  volume?: number;
  given?: Record<string, string>;
  defaults?: Record<string, string>;
  digest?: string;
  /** Of the final structure, where it is not the run's. */
  finalEnergy?: number | null;
}

/** A finished run that agrees with every other made here, but for what is given. */
export function sketch(name: string, options: Sketch = {}) {
  const {
    formula = 'Si2',
    volume = 270,
    energy = -8,
    given,
    defaults,
    digest = 'same',
    finalEnergy,
    ...rest
  } = options;
  const symbols = [...Formula.parse(formula).counts].flatMap(([symbol, count]) => Array<string>(count).fill(symbol));
  const atoms = Structure.of(
    symbols.map((symbol, at) => [symbol, [at, 0, 0]]),
    Cell.orthorhombic(volume / 100, 10, 10),
  );
  const species = atoms.species.map((each) => each.with({ ionFile: { name: 'ion', digest } }));
  const entries = (settings: object, isDefault: boolean) =>
    Object.entries(settings).map(([key, value]) => ({ key, value, isDefault }));
  const parameters = new Parameters([
    ...entries({ 'General.NumberOfSpecies': '1', ...given }, false),
    ...entries(defaults ?? { 'Diag.kT': '0.1000000000E-02' }, true),
  ]);
  const final = atoms.with({ species, energy: finalEnergy === undefined ? energy : finalEnergy });
  const facts = { kind: 'STATIC', status: 'COMPLETED', functional: 'PBE', spinPolarised: false } as const;
  return comparedRun(name, new Run({ ...facts, energy, parameters, final, ...rest }));
}

export const codesOf = (warnings: readonly { code: string }[]) => warnings.map(({ code }) => code);
