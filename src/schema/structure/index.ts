import './atom.js';
import './atom-list.js';
import './bonds.js';
import './cell-changes.js';
import './geometry.js';
import './structure.js';
