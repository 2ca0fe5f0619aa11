import './bonds.js';
import './cell-changes.js';
import './stored.js';
