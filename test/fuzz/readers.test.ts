import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Piscina } from 'piscina';
import { expect, it } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import { mutate, mutations } from './mutations.js';
import { SAMPLES } from './samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 30);
/** Far above what any of these small files needs: they tell a hang or a runaway, not a slow reader. */
const CAP_MS = 20_000;
const CAP_MEGABYTES = 256;

const filename = fileURLToPath(new URL('read-in-worker.mjs', import.meta.url));
const pool = new Piscina({
  filename,
  minThreads: 1,
  maxThreads: 1,
  resourceLimits: { maxOldGenerationSizeMb: CAP_MEGABYTES },
});
afterFile(() => pool.destroy());

it.each(SAMPLES.map((sample) => [sample.name, sample] as const))(
  '%s: no mutation crashes, hangs or leaves a silent NaN',
  async (_, { files, target, only }) => {
    const read = (content: string | Uint8Array) =>
      pool.run({ files: { ...files, [target]: content }, only }, { signal: AbortSignal.timeout(CAP_MS) });
    const clean = await read(files[target]);
    expect(clean.isRefused).toBeUndefined();
    await fc.assert(
      fc.asyncProperty(mutations, async (steps) => {
        const { bytes, lost, said } = await read(mutate(files[target], steps));
        const isTold = said.some((finding: string) => !clean.said.includes(finding));
        expect(isTold ? [] : lost.filter((path: string) => !clean.lost.includes(path))).toEqual([]);
        expect(bytes).toBeLessThan(CAP_MEGABYTES * 1e6);
      }),
      { numRuns: RUNS, endOnFailure: true },
    );
  },
  120_000 + 200 * RUNS,
);
