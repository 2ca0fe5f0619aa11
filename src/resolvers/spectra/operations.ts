import './figures.js';
import './summaries.js';
import './gap.js';
import './moments.js';
import './exports.js';
import './overlay.js';
