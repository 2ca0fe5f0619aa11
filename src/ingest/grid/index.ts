import type { Subject } from '../subject.js';

export const gridSubject: Subject = {};
