import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { copyExample, EXAMPLES, scratchFolder } from '../support/scratch.js';

const paths = [
  ...['si-md-npt', 'mno-forces'].map((name) => join(EXAMPLES, name)),
  copyExample('si-md-npt', join(scratchFolder(), 'twin')),
];
const database = await testDatabase(paths);
const ask = async (selection: string) => (await database.select('si-md-npt', `trajectory { ${selection} }`)).trajectory;
const CSV = 'export(format: CSV) { text }';
const rowsOf = (figure: any): string[][] =>
  figure.export.text
    .trim()
    .split('\n')
    .map((row: string) => row.split(','));

it('tells what a run has', async () => {
  expect(
    await ask(
      'frameCount timestep ensemble lastStep framesFile hasVelocities hasStress hasHeatFlux frame(step: 1) { id }',
    ),
  ).toEqual({
    frameCount: 41,
    timestep: 2,
    ensemble: 'npt',
    lastStep: 80,
    framesFile: 'md.frames',
    hasVelocities: true,
    hasStress: true,
    hasHeatFlux: true,
    frame: null,
  });
  expect(await database.select('mno-forces', 'trajectory { frameCount }')).toEqual({ trajectory: null });
});

it("says from where an RDF shows the cell's own period", async () => {
  const { near, far } = await ask('near: rdf(cutoff: 5.5) { notes } far: rdf { notes figure { export { notes } } }');
  expect([near.notes, far.notes]).toEqual([[], [expect.stringContaining('5.61 Å')]]);
  expect(far.figure.export.notes).toEqual(far.notes);
});

it('agrees with the kinetic energy, pressure and volume that CONQUEST reports', async () => {
  const at = (step: number, quantity: string) =>
    `series(quantity: ${quantity}, window: { from: ${step}, to: ${step} }) { mean }`;
  const { vacf, start, kinetic, pressure, volume, frame } = await ask(`
    vacf(origins: FIRST) { values } start: ${at(0, 'KINETIC')} kinetic: ${at(40, 'KINETIC')}
    pressure: ${at(40, 'PRESSURE')} volume: ${at(40, 'VOLUME')} frame(step: 40) { stress cell { volume } }`);
  expect((0.5 * 8 * 28.0855 * vacf.values[0] * 103.642697) / start.mean).toBeCloseTo(1, 5);
  const all = await ask('vacf(atSteps: true) { values } series(quantity: KINETIC, window: { stride: 2 }) { mean }');
  expect((0.5 * 8 * 28.0855 * all.vacf.values[0] * 103.642697) / all.series.mean).toBeCloseTo(1, 5);
  expect(frame.cell.volume).toBeCloseTo(volume.mean, 3);
  const virial = -(frame.stress[0][0] + frame.stress[1][1] + frame.stress[2][2]) / 3;
  expect(virial + ((2 / 3) * kinetic.mean * 160.21766) / volume.mean).toBeCloseTo(pressure.mean, 2);
});

it('gives a frame an id, and the RDF of a window of just that frame', async () => {
  const { frame, rdf } = await ask('frame(step: 10) { id } rdf(window: { from: 10, to: 10 }) { values }');
  const { structure } = await database.query(`{ structure(id: "${frame.id}") { rdf { values } } }`);
  expect(structure.rdf).toEqual(rdf);
});

it('lists in each CSV the numbers that the fields give', async () => {
  const figure = `figure { ${CSV} }`;
  const got = await ask(`
    series(quantity: TEMPERATURE) { values ${figure} } msd { values ${figure} } vacf { values ${figure} }
    rdf { values ${figure} } spectrum { values ${figure} } heatFlux { values: autocorrelation ${figure} }`);
  for (const [name, column] of Object.entries({ series: 2, msd: 1, vacf: 1, rdf: 1, spectrum: 2, heatFlux: 1 })) {
    expect(
      rowsOf(got[name].figure)
        .slice(1)
        .map((row) => Number(row[column])),
      name,
    ).toEqual(got[name].values);
  }
});

it('draws partials whose mean by concentration is the total', async () => {
  const { structure } = await database.select(
    'mno-forces',
    `structure { rdf(bins: 20) { figure(partials: true) { ${CSV} } } }`,
  );
  const [header, ...rows] = rowsOf(structure.rdf.figure);
  expect(header.slice(1, 5)).toEqual(['g total', 'g Mn–Mn', 'g Mn–O', 'g O–O']);
  for (const [, total, aa, ab, bb] of rows.map((row) => row.map(Number)))
    expect((aa + 2 * ab + bb) / 4).toBeCloseTo(total, 10);
});

it('compares runs under their labels', async () => {
  const { compare } = await database.query(`{ compare(where: { kinds: [MD] }) {
    statisticsFigure(labels: ["=one", "two"], quantities: [TEMPERATURE]) { ${CSV} } heatFlux { conductivity standardError runCount } } }`);
  const [header, first] = rowsOf(compare.statisticsFigure);
  expect([header[2], header[5], first[5]]).toEqual(["'=one: Temperature (K)", 'two: Temperature (K)', '900']);
  const { heatFlux } = await ask('heatFlux { conductivity }');
  expect(compare.heatFlux).toEqual({
    conductivity: expect.closeTo(heatFlux.conductivity, 12),
    standardError: 0,
    runCount: 2,
  });
});

it.each([
  ['series(quantity: KINETIC, window: { from: 500 }) { mean }', 'BAD_INPUT: The window contains no record of md.stats'],
  ['msd(window: { stride: 0 }) { values }', 'BAD_INPUT: `stride`'],
  ['msd(atoms: { elements: ["O"] }) { values }', 'BAD_INPUT: No atom of Si8'],
  ['stress(component: [0, 1]) { mean }', 'BAD_INPUT: `component`'],
  ['rdf(bins: 2000000000) { values }', 'LIMIT_EXCEEDED'],
  ['rdf(cutoff: 1e6) { values }', 'LIMIT_EXCEEDED'],
  ['rdf(pair: ["Si", "O"]) { values }', 'BAD_INPUT: None of the chosen atoms is "O"'],
  ['diffusion(fit: { min: 900 }) { coefficient }', 'BAD_INPUT: A fit needs two lags'],
  ['vacf(maxLag: -1) { values }', 'BAD_INPUT: `maxLag`'],
])('refuses %s', async (selection, message) => {
  expect(await database.refusal('si-md-npt', `trajectory { ${selection} }`)).toContain(message);
});

it('gives the same answers from a worker', async () => {
  const threaded = await testDatabase([paths[0]], { threads: 1 });
  const selection = `series(quantity: PV) { times mser { values } thinned(points: 8) { steps } standardError(blocks: 4) }
    conservedDrift diffusion { coefficient } heatFlux { conductivity(component: XY) } cellFigure { spec }`;
  expect((await threaded.select('si-md-npt', `trajectory { ${selection} }`)).trajectory).toEqual(await ask(selection));
});

it('plots and exports from the command line', () => {
  const db = ['--db', database.location];
  const { stdout: svg } = conquestdb(['plot', 'si-md-npt', 'stats', '--from', '10', '-o', '-', ...db]);
  for (const label of ['Potential energy', 'Conserved quantity', 'Temperature', 'Pressure', 'Volume'])
    expect(svg).toContain(label);
  const { stdout } = conquestdb(['export', 'si-md-npt', 'trajectory', '--stride', '20', '--atoms', '2-4', ...db]);
  expect(stdout.match(/step=\d+ time=\d+/g)).toEqual(['step=0 time=0', 'step=40 time=80', 'step=80 time=160']);
  expect(stdout.match(/^Si/gm)).toHaveLength(9);
});

it('leaves out the motion of the cell from an MSD and its fit', async () => {
  const { plain, held, fit } = await ask(
    'plain: msd { values } held: msd(removeCellMotion: true) { values notes } fit: diffusion(removeCellMotion: true) { notes }',
  );
  expect(held.values[10]).not.toBeCloseTo(plain.values[10], 4);
  expect([...held.notes, ...fit.notes].join()).not.toContain('removeCellMotion');
});

it('exports atoms in the order of their numbers', async () => {
  const rowsOfAtoms = async (numbers: number[]) => {
    const { export: file } = await ask(`export(window: { to: 0 }, atoms: { numbers: [${numbers.join()}] }) { text }`);
    return file.text.trim().split('\n').slice(2);
  };
  const all = await rowsOfAtoms([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(await rowsOfAtoms([3, 1])).toEqual([all[2], all[0]]);
  expect(await rowsOfAtoms([8, 7, 6, 5, 4, 3, 2, 1])).toEqual(all.toReversed());
});
