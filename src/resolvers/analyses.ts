// Importing this declares every analysis and operation, so that any thread can evaluate any recipe. The order is that of the
// dashboard's menu.

import './files/content.js';
import './files/figure.js';
import './files/sources.js';
import './comparison/operations.js';
import './comparison/scatter.js';
import './dynamics/operations.js';
import './energies/operations.js';
import './polarisation/operations.js';
import './exchange/export.js';
import './grid/operations.js';
import './bader/operations.js';
import './potential/operations.js';
import './fourier/operations.js';
import './phonons/operations.js';
import './spectra/operations.js';
import './states/operations.js';
import './structure/operations.js';
import './training/training-set.js';
