import { expect, it } from 'vitest';
import { serving } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { python } from '../support/python.js';
import { EXAMPLES } from '../support/scratch.js';

it("answers pymatgen's OPTIMADE client, through all its pages", async () => {
  const db = await testDatabase([`${EXAMPLES}/si-eos`, `${EXAMPLES}/mno-afm`]);
  const { url } = await serving(['serve', ...db.flags], { CONQUESTDB_LIMITS: 'pageRuns=3' });
  const found = python(
    `from pymatgen.ext.optimade import OptimadeRester
client = OptimadeRester(data, timeout=60)
client.session.trust_env = False
def described(found):
    return sorted([each.composition.reduced_formula, each.volume] for each in found[data].values())
result = [described(client.get_structures(elements=['Si'], nsites=8)), described(client.get_structures(nelements=2))]`,
    `${url}/optimade`,
  );
  const volumeOf = (side: number) => expect.closeTo((side * 0.52917721067) ** 3, 6);
  expect(found[0]).toEqual([9.9, 10.05, 10.2, 10.35, 10.5, 10.65, 10.8].map((side) => ['Si', volumeOf(side)]));
  expect(found[1]).toEqual([['MnO', expect.closeTo((await db.select('mno-afm', 'volume')).volume, 6)]]);
});
