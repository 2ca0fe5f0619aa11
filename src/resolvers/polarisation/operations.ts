import './run.js';
import './change.js';
