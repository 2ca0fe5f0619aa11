import './stm.js';
import './wavefunctions.js';
