import './bonds.js';
import './stored.js';
