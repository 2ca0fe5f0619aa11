import { expect, it } from 'vitest';
import { BrillouinZone, describePath } from '../../src/domain/brillouin-zone/brillouin-zone.js';
import { multiply } from '../../src/domain/math/matrix.js';
import { python } from '../support/python.js';

const asInAse = (text) => text.normalize('NFKC').replaceAll('Γ', 'G').replaceAll('Σ', 'S');
// prettier-ignore
const OTHER_BASIS = [[1, 2, 0], [0, 1, 0], [-3, 1, -1]];

it('has the special points and the path of ASE for each shape of zone, from any basis', () => {
  const lattices = python(
    `
from ase.lattice import *
from ase.cell import Cell
from math import sin, cos, radians, sqrt
s, c = sin(radians(80)), cos(radians(80))
def tri(*angles):
    return TRI(*Cell(Cell.new([1, 1.1, 1.2, *angles]).reciprocal()).cellpar())
all = [CUB(3), FCC(3), BCC(3), TET(3, 5), TET(5, 3), BCT(5, 3), BCT(3, 11), ORC(3, 4, 5), ORCF(2, 4, 5), ORCF(4, 4.5, 5),
       ORCF(2.4, 3, 4), ORCI(3, 4, 5), ORCC(3, 4, 5), HEX(3, 5), RHL(3, 25), RHL(3, 75), RHL(3, 115), MCL(3, 4, 5, 75),
       MCLC(3, 4, 5, 80), MCLC(4 * s, 4, 5, 80), MCLC(7, 4, 5, 80), MCLC(4 * s / sqrt(1 - 0.8 * c), 4, 5, 80),
       MCLC(4.1, 4, 5, 80), tri(108, 103, 97), tri(70, 75, 82), tri(108, 103, 90)]
result = [[l.variant, l.tocell()[:].tolist(), l.special_path, {k: list(map(float, v)) for k, v in l.get_special_points().items()}] for l in all]`,
    null,
  );
  expect(new Set(lattices.map(([variant]) => variant)).size).toBe(24);
  for (const [variant, cell, path, points] of lattices) {
    const zone = new BrillouinZone(multiply(OTHER_BASIS, cell));
    expect(zone.variant).toBe(variant);
    expect(asInAse(describePath(zone.standardPath())).replaceAll('–', '').replaceAll('|', ',')).toBe(path);
    const close = (vector) => vector.map((value) => expect.closeTo(value, 8));
    expect([variant, Object.fromEntries(zone.points.map((each) => [asInAse(each.label), each.fractional]))]).toEqual([
      variant,
      Object.fromEntries(Object.entries(points).map(([name, point]) => [name, close(point)])),
    ]);
    const metric = (rows) => rows.flatMap((u) => rows.map((v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2]));
    expect([variant, metric(zone.lattice.vectors)]).toEqual([variant, close(metric(cell))]);
  }
});
