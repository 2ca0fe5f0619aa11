import fc from 'fast-check';
import { afterAll } from 'vitest';
import { cleanUp } from './clean-up.js';

fc.configureGlobal({ seed: Number(process.env.FAST_CHECK_SEED ?? 20_140_625) });
afterAll(cleanUp);
