// What is asked of each kind of large run. RUN is its name, FOLDER its folder, and OUT the start of a scratch file's name.

export const ORBITAL = 'atoms=1 width=1';

const show = (...whats) => whats.map((what) => `show RUN ${what}`);
const plot = (...whats) => whats.map((what) => `plot RUN ${what} -o OUT.png`);

const OF_STRUCTURE = [
  ...show('atoms', 'neighbours --atom 5 --k 12', 'distance --atoms 1,2', 'angle --atoms 1,5,2', 'bonds'),
  ...show('dihedral --atoms 1,5,2,6', 'bond-lengths', 'coordination', 'atoms-under --point 1,1', 'rdf'),
  ...show('input', 'bonds --supercell 2,1,1'),
  ...['xyz', 'cif', 'vesta', 'xsf'].map((ending) => `export RUN structure -o OUT.${ending}`),
  'export RUN input -o OUT.tar.gz',
  'convert FOLDER/coords.dat OUT.xyz --species 1=Si',
];

const OF_LOG = [
  ...show('scf', 'scf-summary', 'relaxation', 'relaxation-summary', 'displacements', 'energies'),
  ...plot('scf', 'relaxation'),
  'export RUN source Conquest_out -o OUT.txt',
  'export RUN trajectory -o OUT.xyz',
  'compare RUN --training-counts',
];

const OF_ANY = ['show RUN', 'show FOLDER/', 'ingest FOLDER', 'verify', 'backup OUT-backup', 'gc'];

const COMMANDS = {
  states: [
    ...show('wavefunctions', 'weights --atoms 1-10', 'dos', 'pdos', 'bands', 'gap', 'dos-moments --l 1', 'dos-info'),
    ...show('stm-info --bias -1'),
    ...plot('dos', 'pdos', 'bands', 'bands-dos', 'fat-bands', 'unfolded-bands', 'band-density --band 400'),
    ...plot('stm --bias -0.1 --z 5'),
    ...['dos', 'pdos', 'bands'].map((what) => `export RUN ${what} -o OUT.dat`),
    'export RUN band-density --band 400 -o OUT.npy',
    'export RUN stm --bias -0.1 --z-min 4 --z-max 6 -o OUT.npy',
  ],
  density: [
    ...show('density', 'grids', 'profile', 'profile --between 1,2', 'profile --around 1 --radius 2', 'bader'),
    ...show('integrals --radius 1', 'macroscopic-average --period 5.5', 'structure-factors --max-index 4'),
    ...show('form-factor --around 1', 'fourier-cut --from 0,0,0 --to 8,8,8'),
    ...plot('slice', 'slice --hkl 1,1,1', 'slice --mask 1-1000:1', 'slices', 'fourier', 'fourier-planes'),
    ...['cube', 'npy', 'xsf'].map((ending) => `export RUN density -o OUT.${ending}`),
    'convert OUT.xsf OUT.cube',
    'export RUN fourier -o OUT.npy',
    'show RUN fit --orbital ORBITAL --vary amplitude --mask 1:2',
  ],
  dynamics: [
    ...show('md', 'mean-stress', 'cell-volume', 'rdf', 'msd', 'diffusion', 'vacf', 'spectrum', 'atoms --md-step 40'),
    ...plot('stress', 'cell', 'rdf', 'msd', 'spectrum'),
    'export RUN trajectory -o OUT.xyz',
    'compare RUN --training-counts',
  ],
  relaxation: [...OF_LOG, ...OF_STRUCTURE],
  log: OF_LOG,
};

export function commandsFor(kind) {
  return [...COMMANDS[kind], ...OF_ANY];
}
