import './history-analyses.js';
import './overview.js';
import './equation-of-state.js';
import './convergence.js';
import './reaction.js';
import './displacements.js';
