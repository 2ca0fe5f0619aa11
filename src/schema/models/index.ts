import './fit.js';
import './model.js';
