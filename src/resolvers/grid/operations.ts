import './density.js';
import './derived.js';
import './export.js';
import './figures.js';
import './readings.js';
import './stored.js';
