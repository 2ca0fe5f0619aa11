import type { Subject } from '../subject.js';

export const structureSubject: Subject = {};
