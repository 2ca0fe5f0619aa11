import './bader.js';
