import './charge-grid.js';
import './derived.js';
import './export.js';
import './figures.js';
import './readings.js';
import './run.js';
import './slice.js';
