// Relaxations in CONQUEST 1.4's formats. The numbers are seeded noise, not physics.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LATTICE_BOHR, seededRandom, siliconSites, writeSiliconRun } from './silicon.mjs';

const ANGSTROM = 0.529177210903;
const PARTS = ['H-F    ', 'NA     ', 'H-Fnl  ', 'pulay  ', 'KE     ', 'Ion-Ion', 'PCC    ', 'Total  '];

/** Fortran's Fw.d and Iw, with asterisks for what does not fit. */
function fixed(value, width, decimals = 0) {
  const text = value.toFixed(decimals);
  return text.length > width ? '*'.repeat(width) : text.padStart(width);
}

const row = (values, width, decimals) => values.map((value) => fixed(value, width, decimals)).join('');
const diagonal = (side, width, decimals) =>
  [0, 1, 2].map((axis) => `${row([0, 0, 0].with(axis, side), width, decimals)}\n`).join('');

const header = (side) => `                Concurrent Order N QUantum Electronic STructure

    Simulation cell dimensions: ${Array(3)
      .fill(`${fixed(side, 10, 4)} a0`)
      .join(' x ')}

    This job was run on  2026/01/01 at 12:00 +0000
    Version comment: Git Branch: master; tag, hash: v1.4

    Job title: large
    Job to be run: cg relaxation

      Non-spin-polarised electrons
      Solving for the K matrix using order N with LNV

    The calculation will be performed on  2048 processes

    The functional used will be GGA PBE96

`;

function electronicLines(energy) {
  const lines = Array.from({ length: 12 }, (_, at) => [
    `    lateDM:  iteration: ${fixed(at + 1, 3)} Energy: ${fixed(energy / 3, 16, 6)} Ha Residual:     0.130027E-03`,
    `          Harris-Foulkes Energy            : ${fixed(energy + 0.5 ** at, 25, 15)} Ha`,
    `    PulayMixSC: Pulay iteration ${fixed(at + 1, 5)} RMS residual:              0.19928E-04`,
  ]);
  return `${lines.flat().join('\n')}
      PulayMixSC: Reached SCF tolerance of  0.41083E-06 after     12 iterations
      |* Harris-Foulkes energy   = ${fixed(energy, 25, 15)} Ha

`;
}

/** What print level 3 says of each atom's force. */
function forceBlocks(forces) {
  const blocks = forces.map((force, atom) => {
    const columns = row(force, 15, 10);
    const parts = PARTS.map((part) => `    force: Force ${part}: ${columns}\n`);
    return `    force: Force on atom ${fixed(atom + 1, 9)}\n${parts.join('')}\n`;
  });
  return blocks.join('');
}

function appendFrame(folder, step, side, positions) {
  const atoms = positions
    .map(
      (position) =>
        `${row(
          position.map((value) => value / side),
          25,
          17,
        )}     1  T  T  T\n`,
    )
    .join('');
  const coordinates = `${diagonal(side, 25, 17)}${fixed(positions.length, 8)}\n${atoms}`;
  appendFileSync(join(folder, 'UpdatedAtoms.dat'), `\n${coordinates}`);
  writeFileSync(join(folder, 'coord_next.dat'), coordinates);
  const rows = positions.map(
    (position) =>
      `  Si${row(
        position.map((value) => value * ANGSTROM),
        16,
        8,
      )}\n`,
  );
  const cell = `\nCRYSTAL\nPRIMVEC   ${fixed(step, 8)}\n${diagonal(side * ANGSTROM, 14, 8)}`;
  const count = `PRIMCOORD ${fixed(step, 8)}\n${row([positions.length, 1], 8)}\n`;
  appendFileSync(join(folder, 'trajectory.xsf'), cell + count + rows.join(''));
}

/**
 * A linear-scaling relaxation of `cells`³ cubic cells of silicon. At print level 3 the log has every part of every force,
 * and only the last frame is written. It gives the last energy, the count of atoms and the size of the log.
 */
export function writeRelaxation(folder, { cells, steps, printLevel = 1 }) {
  writeSiliconRun(folder, cells);
  const side = cells * LATTICE_BOHR;
  const sites = Array.from(siliconSites(cells), (site) => site.map((value) => value * side));
  const keys = ['AtomMove.TypeOfRun cg', 'DM.SolutionMethod ordern', `IO.Iprint ${printLevel}`];
  appendFileSync(join(folder, 'Conquest_input'), `${keys.join('\n')}\n`);
  const random = seededRandom(2);
  const forces = sites.map((site) => site.map(() => 2e-4 * (random() - 0.5))).with(0, [1e-4, 0, 0]);
  const blocks = Buffer.from(printLevel >= 3 ? forceBlocks(forces) : '');
  const log = join(folder, 'Conquest_out');
  writeFileSync(log, header(side));
  let energy;
  for (let step = 0; step <= steps; step++) {
    energy = -4.2 * sites.length - 1e-3 * step;
    appendFileSync(log, electronicLines(energy));
    appendFileSync(log, blocks);
    appendFileSync(
      log,
      `    force: Maximum force :   ${fixed(1e-4, 15, 8)}(Ha/a0) on atom         1 in x direction
    force: Total stress:     ${row([0.1, 0.1, 0.1], 15, 8)} GPa

    GeomOpt - Iter: ${fixed(step, 4)} MaxF: ${fixed(1e-4, 12, 8)} Ha/a0 E: ${fixed(energy, 16, 8)} Ha dE:  -0.00100000 Ha

`,
    );
    if (step === 0 || (printLevel >= 3 && step < steps)) continue;
    const moved = sites.map((site, atom) => site.map((value, axis) => value + step * forces[atom][axis]));
    appendFrame(folder, step, side, moved);
  }
  appendFileSync(
    log,
    `    GeomOpt converged in ${fixed(steps, 4)} iterations\n\n    Total run time was: ${fixed(9000, 19, 3)} seconds\n`,
  );
  return { energy, atomCount: sites.length, logBytes: statSync(log).size };
}
