import './stored.js';
