import './readings.js';
import './stored.js';
