import './comparison.js';
import './convergence.js';
import './displacements.js';
import './equation-of-state.js';
import './history.js';
import './reaction.js';
import './table.js';
