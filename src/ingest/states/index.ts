import type { Subject } from '../subject.js';

export const statesSubject: Subject = {};
