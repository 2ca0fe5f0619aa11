import './continued-relaxation.js';
import './displacements.js';
import './history.js';
import './load-runs.js';
import './overview.js';
import './studies.js';
