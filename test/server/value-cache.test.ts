import { expect, it } from 'vitest';
import { ValueCache } from '../../src/resolvers/recipes/value-cache.js';

it('keeps values within its bound, dropping first what was used longest ago', async () => {
  const cache = new ValueCache(35_000);
  const made: string[] = [];
  for (const key of 'abcadab') {
    await cache.get(
      key,
      () => Promise.resolve(made.push(key)),
      () => 9000,
    );
    expect(cache.bytes).toBeLessThanOrEqual(35_000);
  }
  expect(made.join('')).toBe('abcdb');
});

it('gives a value that is larger than all of it, and keeps the others', async () => {
  const cache = new ValueCache(10_000);
  const get = (key: string, value: number) =>
    cache.get(
      key,
      () => Promise.resolve(value),
      (size) => size,
    );
  await get('small', 1);
  expect(await get('large', 1e6)).toBe(1e6);
  expect(await get('small', 2)).toBe(1);
});
