import './comparison.js';
import './displacements.js';
import './warning.js';
