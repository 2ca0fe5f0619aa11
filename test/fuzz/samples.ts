import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRun, STRUCTURE_FORMATS, writeStructure } from '../../src/index.js';
import { fileOf, gridOf, wave } from '../support/grids.js';
import { EXAMPLES } from '../support/scratch.js';
import { stateRun } from '../support/states.js';

type Files = Record<string, string | Uint8Array>;

/** `target` is the file to mutate. With `only`, it is imported alone. */
export type Sample = { name: string; files: Files; target: string; only?: string };

function example(run: string, leftOut = /^$/): Files {
  const names = readdirSync(join(EXAMPLES, run)).filter((name) => !leftOut.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(EXAMPLES, run, name))]));
}

const inRun = (label: string, files: Files, targets: string[]) =>
  targets.map((target) => ({ name: `${label} ${target}`, files, target }));
const alone = (label: string, target: string, content: Uint8Array) => ({
  name: `${label} ${target}`,
  files: { [target]: content },
  target,
  only: target,
});

const structure = (await readRun(join(EXAMPLES, 'mno-forces'))).structure()!;
const NAMES = {
  CONQUEST: 'coords.dat',
  POSCAR: 'POSCAR',
  XYZ: 'a.xyz',
  EXTXYZ: 'a.extxyz',
  XSF: 'a.xsf',
  CASTEP_CELL: 'a.cell',
  CIF: 'a.cif',
  VESTA: 'a.vesta',
};
const grid = gridOf(wave, { shape: [3, 4, 5], structure, cell: structure.cell! });

const PDB = `CRYST1    7.000    7.500    8.000  90.00  90.00  90.00 P 1           1
ATOM      1  O   HOH A   1       0.100   0.200   0.300  1.00  0.00           O
ATOM      2  H   HOH A   1       0.920   0.810   0.300  1.00  0.00           H
END
`;
const PDB_INPUT =
  'IO.Coordinates w.pdb\nIO.PdbIn T\nGeneral.NumberOfSpecies 2\n%block ChemicalSpeciesLabel\n1 15.999 O\n2 1.008 H\n%endblock\n';

/** The first and last rows of each block of a file of spectra. */
const shortened = (content: Uint8Array | string) =>
  String(content).replace(/((?:^ +-?\d.*\n){12})(?:^ +-?\d.*\n)+/gm, '$1');
const afm = example('mno-afm', /^chden|DOS/);
const spectra = Object.fromEntries(
  Object.entries(example('mno-afm')).flatMap(([name, content]) =>
    name.includes('DOS') ? [[name, shortened(content)]] : [],
  ),
);
const BAND_STRUCTURE = `# Spin 1\n# Original Fermi-level:     -5.00000 eV\n# Bands shifted relative to Fermi-level\n${[1, 2].map((band) => `# Band ${band}\n${[1, 2, 3].map((k) => `${k}.0 ${band - 1.6 + k / 20}\n`).join('')}&\n`).join('')}`;

export const SAMPLES: Sample[] = [
  ...inRun('runs water', example('water-relax'), [
    'Conquest_input',
    'input.log',
    'water.in',
    'relax.log',
    'coord_next.dat',
    'trajectory.xsf',
    'trajectory.xyz',
    'UpdatedAtoms.dat',
    'Conquest_warnings',
  ]),
  ...inRun('runs mno', example('mno-forces'), ['Conquest_out', 'AtomCharge.dat', 'MnO.coords']),
  ...inRun('runs cell', example('si-cell-relax'), ['Conquest_out']),
  ...inRun('runs pdb', { Conquest_input: PDB_INPUT, 'w.pdb': PDB }, ['w.pdb']),
  ...STRUCTURE_FORMATS.map((format) => {
    const pieces = [
      ...writeStructure(structure, format, { vectors: ['XSF', 'VESTA'].includes(format) ? 'SPINS' : 'NONE' }),
    ];
    return alone('structures', NAMES[format], Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  }),
  ...inRun('spectra', { ...afm, ...spectra }, ['eigenvalues.dat', 'DOS.dat', 'Atom0000001DOS_lm.dat']),
  ...inRun('spectra path', example('si-bands'), ['Conquest_input']),
  ...inRun('spectra', { 'BandStructure.dat': BAND_STRUCTURE }, ['BandStructure.dat']),
  alone('grids', 'a.cube', await fileOf(grid, 'CUBE')),
  alone('grids', 'a.xsf', await fileOf(grid, 'XSF')),
  ...inRun('grids', example('mno-afm', /DOS|_dn|eigenvalues/), ['chden_up.001', 'hilbert_make_blk.dat']),
  ...inRun('states binary', stateRun(), ['Process0000001WF.dat', 'ProcessSij0000001WF.dat', 'Si.ion']),
  ...inRun('states text', stateRun({ encoding: 'text' }), ['Process0000001WF.dat']),
  ...inRun('dynamics', example('si-md-npt', /^trajectory/), ['md.stats', 'md.frames', 'md.heatflux', 'Conquest_out']),
  ...inRun('dynamics', example('si-md-npt', /^md.frames/), ['trajectory.xsf']),
];
