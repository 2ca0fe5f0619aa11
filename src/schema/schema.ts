import '../resolvers/analyses.js';
import { addAnalyses } from './analysis/fields.js';
import './analysis/reports.js';
import { builder } from './builder.js';
import './comparison/index.js';
import './exchange/export.js';
import './figure.js';
import './fourier/index.js';
import './grid/index.js';
import { meterFields } from './limits/metered-fields.js';
import './phonons/index.js';
import './run/index.js';
import './service/index.js';
import './spectra/index.js';
import './states/index.js';
import './structure/index.js';
import './trajectory.js';

addAnalyses();

export const schema = meterFields(builder.toSchema());
