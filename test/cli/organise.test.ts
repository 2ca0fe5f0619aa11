import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { stored } from '../support/history.js';
import { copyExample, scratchFolder } from '../support/scratch.js';

async function withTwoVersions() {
  const run = await stored('si-eos/a9.90');
  copyExample('si-eos/a10.50', run.folder);
  await run.again();
  const call = (...args: string[]) => conquestdb([...args, ...run.flags]);
  const output = (...args: string[]) => {
    const { status, stdout, stderr } = call(...args);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return { ...run, call, output };
}

it('tags, notes, renames and moves a run, and shows its versions', async () => {
  const { output, call, before } = await withTwoVersions();
  expect(output('tag', 'run', 'paper', 'old')).toBe('calcs/run: old, paper\n');
  expect(output('tag', 'run', 'old', '--remove')).toBe('calcs/run: paper\n');
  output('note', 'run', 'Figure 2');
  output('rename', 'run', 'best');
  output('move', 'best', 'silicon');
  const shown = output('show', 'best');
  expect(shown).toMatch(/Project +silicon[^]*Tags +paper\nNote +Figure 2\nVersion +2/);
  expect(shown).toMatch(new RegExp(`best@1 +COMPLETED .* ${before.energy.toFixed(6)}`));
  expect(JSON.parse(output('show', 'best@1', '--json')).energy).toBe(before.energy);
  expect(call('tag', 'best@1', 'x')).toMatchObject({ status: 2, stderr: expect.stringContaining('earlier version') });
}, 300_000);

it('drops and deletes through the trash, and restores from a backup', async () => {
  const { output, call, before, versions } = await withTwoVersions();
  const backup = join(scratchFolder(), 'backup');
  expect(output('backup', backup)).toContain('1 runs (also 1 earlier version)');
  expect(call('drop', 'run').status).toBe(2);
  output('drop', 'run@1');
  expect(JSON.parse(output('trash', '--json'))).toMatchObject([{ name: 'calcs/run@1', energy: before.energy }]);
  output('undelete', 'run@1');
  expect(await versions()).toEqual([before]);
  output('delete', 'run');
  expect(output('gc', '--trash-days', '0', '--grace', '0')).toContain('Emptied the trash of 2');
  expect(call('undelete', 'run').status).toBe(1);
  expect(output('restore', backup, '--run', 'run')).toBe('Restored calcs/run (project default).\n');
  expect(await versions()).toEqual([before]);
}, 300_000);
