import './maps.js';
import './profiles.js';
import './summaries.js';
import './export.js';
import '../models/fit.js';
