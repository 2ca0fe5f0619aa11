import './history.js';
import './parameters.js';
import './queries.js';
import './results.js';
import './run.js';
import './sources.js';
