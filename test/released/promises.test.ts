// What each release promised, held against this build. docs/architecture.md tells how to add a release.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { extract } from 'tar';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { packagePath } from '../../src/package.js';
import { schema } from '../../src/schema/schema.js';
import { conquestdb } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const RELEASES = packagePath('test/fixtures/releases');

const closeTo = (value: number) => expect.closeTo(value, 9 - Math.log10(Math.abs(value) || 1));

/** Numbers may differ in their last digits, as when a sum is taken in another order. */
function nearly(value: any): any {
  if (typeof value === 'number') return closeTo(value);
  if (Array.isArray(value)) return value.map(nearly);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, nearly(each)]))
    : value;
}

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  const read = (name: string) => readFileSync(join(RELEASES, version, name), 'utf8');

  it('has no query broken by this schema', () => {
    const released = buildSchema(read('schema.graphql'));
    const changedDefaults = findDangerousChanges(released, schema).filter(
      ({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE',
    );
    expect([...findBreakingChanges(released, schema), ...changedDefaults]).toEqual([]);
  });

  it('still has all its library exports', () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(JSON.parse(read('exports.json'))));
  });

  it('has its database open whole, with the same answers, also behind the ids that it gave out', async () => {
    const folder = scratchFolder();
    await extract({ file: join(RELEASES, version, 'database.tar.gz'), cwd: folder });
    const { query, variables, data } = JSON.parse(read('answers.json'));
    expect(conquestdb(['verify', '--db', folder])).toMatchObject({ status: 0 });
    const { stdout } = conquestdb(['query', query, '--variables', JSON.stringify(variables), '--db', folder]);
    expect(JSON.parse(stdout)).toEqual({ data: nearly(data) });
  });
});
