import './maps.js';
import './profiles.js';
import './summaries.js';
import './export.js';
