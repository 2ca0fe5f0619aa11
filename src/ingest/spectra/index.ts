import type { Subject } from '../subject.js';

export const spectraSubject: Subject = {};
