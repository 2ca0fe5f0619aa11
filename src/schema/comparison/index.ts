import './comparison.js';
