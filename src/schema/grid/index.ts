import './charge-grid.js';
import './derived.js';
import './readings.js';
import './run.js';
import './potential.js';
import './slice.js';
import './models.js';
