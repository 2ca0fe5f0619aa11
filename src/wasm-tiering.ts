import { setFlagsFromString } from 'node:v8';

/** How many bytes of a WebAssembly function V8 runs before it optimises it. A module keeps the budget that it was made with. */
const USUAL_BUDGET = 1_800_000;

/**
 * Until the returned function is called, new modules are optimised only after `budget`. V8 would soon optimise a large
 * library, for up to a second of processor time and 70 MB, and Node waits for that before it exits.
 */
export function optimiseLater(budget: number): () => void {
  setFlagsFromString(`--wasm-tiering-budget=${budget}`);
  return () => setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`);
}
