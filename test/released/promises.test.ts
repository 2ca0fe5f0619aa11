// What each release promised, held against this build. docs/architecture.md tells how to add a release.
import { readdirSync } from 'node:fs';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { schema } from '../../src/schema/schema.js';
import { conquestdb } from '../support/cli.js';
import { nearly, readReleased, releasedFolder, RELEASES } from '../support/released.js';

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  const read = (name: string) => readReleased(version, name);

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
    const folder = await releasedFolder(version);
    const { query, variables, data } = JSON.parse(read('answers.json'));
    expect(conquestdb(['verify', '--db', folder])).toMatchObject({ status: 0 });
    const { stdout } = conquestdb(['query', query, '--variables', JSON.stringify(variables), '--db', folder]);
    expect(JSON.parse(stdout)).toEqual({ data: nearly(data) });
  });
});
