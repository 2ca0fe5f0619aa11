import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as moyo from '@spglib/moyo-wasm';
import { optimiseLater } from '../../wasm-tiering.js';

let isLoaded = false;

/** The symmetry library, whose WebAssembly is loaded on first use. */
export function loadMoyo(): typeof moyo {
  if (!isLoaded) {
    const path = createRequire(import.meta.url).resolve('@spglib/moyo-wasm/moyo_wasm_bg.wasm');
    const bytes = readFileSync(path);
    const restore = optimiseLater(1e8);
    moyo.initSync({ module: bytes });
    restore();
    isLoaded = true;
  }
  return moyo;
}
