import './densities.js';
import './stm.js';
import './weights.js';
