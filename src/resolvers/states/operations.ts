import './subject.js';
import './weights.js';
import './densities.js';
import './stm.js';
