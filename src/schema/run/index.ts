import './counts.js';
import './history.js';
import './mutations.js';
import './parameters.js';
import './queries.js';
import './results.js';
import './run.js';
import './sources.js';
