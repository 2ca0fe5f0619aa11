import { builder } from './builder.js';
import './run/index.js';
import './structure/index.js';

export const schema = builder.toSchema();
