import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { norm, vectorAt } from '../../src/domain/math/vector.js';
import { importFile, readRun } from '../../src/ingest/read-run.js';
import { read, rounded, speciesMap, textOf } from '../formats/structure/samples.js';
import { SHARED } from '../support/scratch.js';

const CORPUS = join(SHARED, 'corpus');
const wild = (name: string) => join(CORPUS, 'wild', name);

/** The formula of the last frame, then the warnings. */
const EXPECTED = {
  'ase/POSCAR_example_1': 'X18 UNKNOWN_ELEMENT',
  'chem_cr/extended.xyz': 'Si8',
  'chem_cr/no_symbols.poscar': 'BN DOUBTFUL_ELEMENT',
  'chemfiles/BN.selective.dynamics.poscar': 'BN DOUBTFUL_ELEMENT CONSTRAINT_AXES',
  'chemfiles/Cr.velocity.poscar': 'Cr2',
  'chemfiles/extended.xyz': 'H8 CLOSE_ATOMS',
  'conquest2a/kcuf3_spin.dat': 'X20 ASSUMED_FORM UNKNOWN_ELEMENT',
  'conquest2a/test.dat': 'X20 ASSUMED_FORM UNKNOWN_ELEMENT',
  'conquest2a/test.extxyz': 'Bi4Mn4O12 CLOSE_ATOMS',
  'conquest2a/test.vasp': 'Bi4Mn4O12 CLOSE_ATOMS',
  'conquest2a/test.xyz': 'Bi4Mn4O12 CLOSE_ATOMS',
  'conquest2a/test_orig_xsf.xsf': 'Bi4Mn4O12',
  'conquest2a/test_output_input_coords.in': 'X40 ASSUMED_FORM UNKNOWN_ELEMENT',
  'conquest2a/test_output_input_coords.xsf': 'Bi2Mn14O24',
  'conquest2a/test_vesta_to_conquest.vesta': 'Bi12Co36Mn48O144 SPIN_SPECIES',
  'conquest2a/test_with_spins.xsf': 'Bi4Mn4O12 ASSUMED_VECTORS',
  'conquest_fork_augustinlu/coords_below_face.dat': 'X16 ASSUMED_FORM UNKNOWN_ELEMENT',
  'conquest_fork_augustinlu/npt_md/coords.dat': 'Si2',
  'conquest_fork_augustinlu/rotated_triclinic_coords.dat': 'X2 ASSUMED_FORM UNKNOWN_ELEMENT',
  'conquest_fork_augustinlu/zro2_relaxed_coords.dat': 'X12 ASSUMED_FORM UNKNOWN_ELEMENT',
  'iodata/POSCAR.cubicbn_cartesian': 'BN CONSTRAINT_AXES',
  'iodata/POSCAR.water': 'H2O',
  'iodata/water_extended_trajectory.xyz': 'H2O',
  'phonopy_vesta/Si_mode10.vesta': 'Si8 ASSUMED_VECTORS',
  'pymatgen/CONTCAR.MD.npt': 'Si8',
  'pymatgen/POSCAR': 'Fe4O16P4',
  'pymatgen/POSCAR_symbols_natoms_multilines': 'Cr16Fe35Ni2',
  'spinel/Co3O4.vesta': 'Co24O32',
  'vestacrystparser/CHGCAR_PbSe.vesta': 'PbSe',
  'vestacrystparser/DTO_template.vesta': 'Dy4O14Ti4 ASSUMED_VECTORS',
  'vestacrystparser/two_phase.vesta': 'Cu SEVERAL_PHASES',
  'xcrysden/1.xsf': 'C3F6H2O2',
  'xcrysden/ZnS.xsf': 'SZn',
  'xcrysden/ZnS_variable-cell.axsf': 'SZn',
  'xcrysden/fcc-410-1x1.xsf': 'Ag8',
};

test.each(Object.entries(EXPECTED))('%s', async (name, expected) => {
  const run = await importFile(wild(name));
  const warnings = run.diagnostics.filter(({ severity }) => severity !== 'INFO').map(({ code }) => code);
  expect([run.structure()!.formula, ...warnings].join(' ')).toBe(expected);
});

test("VESTA to CONQUEST gives conquest2a's species for every atom", () => {
  const species = speciesMap('O', 'Bi', 'Co', 'Co', 'Mn', 'Mn');
  const vesta = read(readFileSync(wild('conquest2a/test_vesta_to_conquest.vesta')), { species }).structure;
  const ours = read(textOf(vesta, 'CONQUEST')).structure;
  const theirs = read(readFileSync(wild('conquest2a/test_vesta_to_conquest.coords'))).structure;
  expect(ours.speciesIndices).toEqual(theirs.speciesIndices);
  expect(Math.max(...ours.positions.map((value, at) => Math.abs(value - theirs.positions[at])))).toBeLessThan(1e-5);
});

test("a pyrochlore's arrows, given along its 60° axes, are unit spins along four ⟨111⟩ directions", () => {
  const { momentVectors } = read(readFileSync(wild('vestacrystparser/DTO_template.vesta'))).structure;
  expect(
    rounded(
      [0, 1, 2, 3].map((atom) => norm(vectorAt(momentVectors!, atom))),
      4,
    ),
  ).toEqual([1, 1, 1, 1]);
});

test.each(['xsf', 'cell'])("PostProcessCQ's %s file is the run's structure", async (kind) => {
  const folder = join(CORPUS, 'postprocessed/mno-afm', kind);
  const name = readdirSync(folder).find((each) => each.endsWith(kind))!;
  const { structure } = read(readFileSync(join(folder, name)));
  const run = (await readRun(join(CORPUS, 'runs/mno-afm'))).structure()!;
  expect(rounded(structure.positions, 5)).toEqual(rounded(run.positions, 5));
  expect(rounded(structure.moments)).toEqual(kind === 'xsf' ? rounded(run.moments) : null);
});
