// What a worker hands back of a structure that it has made.

import * as v from 'valibot';
import type { StructureRecord } from '../../domain/structure/structure.js';
import type { OutlineRecord } from '../../store/runs/records.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { STRUCTURE } from './stored.js';

const OUTLINE: Kind<OutlineRecord> = { name: 'structure outline' };
const RECORD: Kind<StructureRecord> = { name: 'structure record' };

export const outlineOf = defineOperation({
  name: 'structure.outline',
  inputs: [STRUCTURE],
  args: v.null(),
  output: OUTLINE,
  run([structure]) {
    const { cell, species } = structure.toRecord();
    return { cell, species, counts: structure.composition.counts };
  },
});

export const recordOf = defineOperation({
  name: 'structure.record',
  inputs: [STRUCTURE],
  args: v.null(),
  output: RECORD,
  run: ([structure]) => structure.toRecord(),
});
