// Every command and every view of the dashboard, on runs of production size and on a tenth of each. Where time grows in
// step with the size, the speed-up reads 0.1, so a smaller one is a fault.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commandsFor, ORBITAL } from '../support/commands.mjs';
import { timeIngest, writeLargeRun } from '../support/large-runs.mjs';
import { timeCommand } from '../support/measure.mjs';
import { writeRelaxation } from '../support/relaxation.mjs';
import { timeViews } from '../support/views.mjs';

/** The whole size, and then the tenth. That of `states` has a fifth of the atoms, and so a twentieth of the bytes. */
const SIZES = {
  states: [5, 3],
  density: [320, 148],
  dynamics: [500, 50],
  relaxation: [24, 11].map((cells) => ({ cells, steps: 20 })),
  log: [399, 39].map((steps) => ({ cells: 8, steps, printLevel: 3 })),
};

function run(command, home) {
  const names = { RUN: 'run', FOLDER: join(home, 'run'), OUT: join(home, 'out'), ORBITAL };
  const args = command.split(' ').map((word) => word.replace(/RUN|FOLDER|OUT|ORBITAL/, (name) => names[name]));
  const db = join(home, command.startsWith('show FOLDER') ? 'none' : 'run.db');
  return timeCommand(args[0] === 'convert' ? args : [...args, '--db', db]);
}

export default async function* largeRuns(scratch) {
  for (const [kind, sizes] of Object.entries(SIZES)) {
    const homes = sizes.map((size, at) => {
      const home = join(scratch, `${kind}${at}`);
      mkdirSync(home);
      if (typeof size === 'number') writeLargeRun(kind, join(home, 'run'), size);
      else writeRelaxation(join(home, 'run'), size);
      return home;
    });
    const row = (job, [ours, peer]) => ({ name: `${kind}: ${job}`, ours, peerName: 'A tenth', peer });
    yield row(
      'ingest',
      homes.map((home) => timeIngest(join(home, 'run'))),
    );
    for (const command of commandsFor(kind))
      yield row(
        `\`${command}\``,
        homes.map((home) => run(command, home)),
      );
    const [whole, tenth] = [await timeViews(join(homes[0], 'run.db')), await timeViews(join(homes[1], 'run.db'))];
    for (const [name, view] of whole)
      yield row(`the view ${name}${view.failure && ', which is refused'}`, [view, tenth.get(name)]);
    for (const home of homes) rmSync(home, { recursive: true });
  }
}
