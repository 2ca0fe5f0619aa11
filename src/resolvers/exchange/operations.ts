import './export.js';
