import { shortList } from '../comparison/warning.js';
import { dot, norm } from '../math/vector.js';
import { Species } from '../structure/species.js';
import { fromUnit, toUnit } from '../units.js';
import { oneSided } from './force-constants.js';
import type { Phonons } from './phonons.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';
import { fromTerahertz, terahertzText } from './units.js';
import { vacuumOf } from './vacuum.js';

const NOTABLE_ERROR = fromTerahertz(0.05);
const LARGE_ERROR = fromTerahertz(0.5);
const LARGE_FORCE = fromUnit(0.02, 'EV_PER_ANGSTROM');
const SMALL_SUPERCELL = fromUnit(8, 'ANGSTROM');

function sumRuleNotes({ sumRuleError, hasSumRule }: Phonons): string[] {
  const size = Math.abs(sumRuleError);
  if (size < NOTABLE_ERROR) return [];
  const lead = `The forces break the acoustic sum rule by ${terahertzText(size)}, and it is ${hasSumRule ? '' : 'not '}imposed.`;
  const advice =
    ' The cause is usually a coarse grid, which shifts the other frequencies too. Raise Grid.GridCutoff or the grid points until they stay the same. The on-site correction takes out most of that shift.';
  return [size > LARGE_ERROR ? lead + advice : lead];
}

function oneSidedNotes({ set }: Phonons): string[] {
  const names = oneSided(set).map(({ name }) => name);
  if (names.length === 0) return [];
  const effect = set.undisplaced
    ? 'Anharmonic forces then shift the frequencies a little.'
    : 'So is the undisplaced run. Residual forces are not subtracted, and can shift the frequencies far.';
  return [`The opposite displacement is missing for ${shortList(names)}. ${effect}`];
}

function residualNotes({ set }: Phonons): string[] {
  if (!set.undisplaced) return [];
  const { name, maxForce } = set.undisplaced;
  if (maxForce < LARGE_FORCE) return [];
  const force = toUnit(maxForce, 'EV_PER_ANGSTROM').toPrecision(2);
  return [`${name} has forces of up to ${force} eV/Å. They are subtracted, but the structure is not relaxed.`];
}

/** A static run does not use its masses, so an input may have any. */
function massNotes({ primitive, masses }: Phonons): string[] {
  return Array.from(primitive.atoms(), ({ species: { label, element, mass } }, site) => {
    const usual = element && Species.ofElement(element).mass;
    if (!usual || masses[site] !== mass || Math.abs(mass / usual - 1) < 0.02) return [];
    return `The runs give ${label} a mass of ${mass} u, where ${usual} u is usual. \`masses\` sets another.`;
  }).flat();
}

export function supercellNotes(symmetry: SupercellSymmetry, isMolecule?: boolean): string[] {
  const cell = symmetry.supercell.cell!;
  const across = vacuumOf(symmetry, isMolecule).map(({ axis }) => cell.reciprocal[axis]);
  const joined = cell.reducedBasis.filter((vector) => across.every((normal) => Math.abs(dot(vector, normal)) < 1));
  const width = Math.min(...joined.map(norm));
  if (width >= SMALL_SUPERCELL) return [];
  return [
    `The supercell repeats after only ${toUnit(width, 'ANGSTROM').toFixed(1)} Å, so frequencies away from Γ are rough. Use a supercell of 10 Å or more.`,
  ];
}

/** What to know before trusting any of the numbers. */
export function phononNotes(phonons: Phonons): string[] {
  const { set, isMolecule, polarityNotes } = phonons;
  const molecule =
    'This is taken for a molecule. Its translations and rotations count in no density of states, energy or entropy.';
  const all = [
    ...set.notes,
    ...sumRuleNotes(phonons),
    ...oneSidedNotes(phonons),
    ...residualNotes(phonons),
    ...massNotes(phonons),
    ...polarityNotes,
    ...(isMolecule ? [molecule] : supercellNotes(set.symmetry, false)),
  ];
  return [...new Set(all)];
}
