import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { python } from '../support/python.js';
import { EXAMPLES } from '../support/scratch.js';

it('exports trajectories that ASE reads in full, and whose RDF it agrees with', async () => {
  const database = await testDatabase([join(EXAMPLES, 'si-md-npt')]);
  const { trajectory } = await database.select(
    'si-md-npt',
    `trajectory { xyz: export { text } xsf: export(format: XSF) { text } rdf(cutoff: 7, bins: 35) { values }
      series(quantity: KINETIC) { values }
      frame(step: 80) { positions energy cell { volume } atom(number: 8) { force } } }`,
  );
  const theirs = python(
    `
import io, numpy
from ase.io import read
from ase.neighborlist import neighbor_list
xyz = read(io.StringIO(data['xyz']['text']), ':', 'extxyz')
xsf = read(io.StringIO(data['xsf']['text']), ':', 'xsf')
edges = numpy.linspace(0, 7, 36)
shells = 4 / 3 * numpy.pi * numpy.diff(edges ** 3)
result = {
    'last': [[len(frames), frames[-1].get_volume(), *frames[-1].positions.flat, *frames[-1].get_forces()[7]] for frames in (xyz, xsf)],
    'kinetic': xyz[0].get_kinetic_energy(),
    'energy': xyz[-1].get_potential_energy(),
    'rdf': numpy.mean([numpy.histogram(neighbor_list('d', frame, 7), edges)[0] * frame.get_volume() / 64 / shells for frame in xyz], 0),
}`,
    trajectory,
  );
  const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
  const { frame, series, rdf } = trajectory;
  for (const last of theirs.last)
    expect(last).toEqual(near([41, frame.cell.volume, ...frame.positions, ...frame.atom.force], 6));
  expect(theirs.kinetic).toBeCloseTo(series.values[0], 5);
  expect(theirs.energy).toBeCloseTo(frame.energy, 8);
  expect(theirs.rdf).toEqual(near(rdf.values, 8));
});
