import './subject.js';
import './weights.js';
import './fat-bands.js';
import '../unfolding/analyses.js';
import './densities.js';
import './stm.js';
