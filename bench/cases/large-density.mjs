import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { storedAnswer, timeIngest, writeLargeRun } from '../support/large-runs.mjs';
import { inTurns, requireSame, timePython } from '../support/measure.mjs';

const LOADTXT = `
import glob, numpy
def work():
    parts = [numpy.loadtxt(path) for path in glob.glob(data + '/chden.*')]
    return [min(part.min() for part in parts), max(part.max() for part in parts), sum(part.sum() for part in parts)]`;

const VOLUME_BOHR = (8 * 10.4) ** 3;
const PER_CUBIC_ANGSTROM = 0.529177210903 ** -3;

export default function* largeDensity(scratch) {
  for (const [points, rounds] of [
    [320, 3],
    [640, 1],
  ]) {
    const folder = join(scratch, 'density');
    writeLargeRun('density', folder, points);
    const { ours, peer } = inTurns(
      { ours: () => timeIngest(folder), peer: () => timePython(LOADTXT, folder, 1) },
      rounds,
    );
    const { min, max, integral, unit } = storedAnswer(folder, 'density { min max integral unit }').density;
    const scale = /bohr/i.test(unit) ? 1 : PER_CUBIC_ANGSTROM;
    requireSame([min / scale, max / scale, (integral / VOLUME_BOHR) * points ** 3], peer.answer, 1e-8);
    yield { name: `Ingest a raw ${points}³ density, start-up included`, ours, peerName: '`numpy.loadtxt`', peer };
    rmSync(folder, { recursive: true });
  }
}
