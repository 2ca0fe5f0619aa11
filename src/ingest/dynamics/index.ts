import type { Subject } from '../subject.js';

export const dynamicsSubject: Subject = {};
