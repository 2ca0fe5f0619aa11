import './weights.js';
