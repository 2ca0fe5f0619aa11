import { setFlagsFromString } from 'node:v8';

/** How much of a WebAssembly function V8 runs before it optimises it. A module keeps the budget that it was made with. */
const USUAL_BUDGET = 1_800_000;
const LARGE_BUDGET = 1_000_000_000;

/**
 * Connects Prisma's client, which loads its query compiler. V8 would soon optimise that, for a second of processor
 * time and 70 MB, although a command compiles only a few queries.
 */
export async function connected<T extends { $connect(): Promise<void> }>(client: T): Promise<T> {
  setFlagsFromString(`--wasm-tiering-budget=${LARGE_BUDGET}`);
  try {
    await client.$connect();
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`);
  }
  return client;
}
