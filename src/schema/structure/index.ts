import './atom.js';
import './atom-list.js';
import './bonds.js';
import './geometry.js';
import './structure.js';
