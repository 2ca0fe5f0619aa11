import './exports.js';
import './figures.js';
import './overlay.js';
import './projection.js';
