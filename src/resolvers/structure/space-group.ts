import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as moyo from '@spglib/moyo-wasm';
import type { Structure } from '../../domain/structure/structure.js';
import { findSpaceGroup, type SpaceGroup, type SymmetryOptions } from '../../domain/structure/symmetry.js';

let isLoaded = false;

/** Null unless the structure is periodic all round. It is here because the domain may not read moyo's file. */
export function spaceGroupOf(structure: Structure, options: SymmetryOptions = {}): SpaceGroup | null {
  if (!isLoaded) {
    const path = createRequire(import.meta.url).resolve('@spglib/moyo-wasm/moyo_wasm_bg.wasm');
    moyo.initSync({ module: readFileSync(path) });
    isLoaded = true;
  }
  return findSpaceGroup(structure, options, moyo);
}
