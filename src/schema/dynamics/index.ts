import './comparison.js';
import './correlations.js';
import './heat-flux.js';
import './rdf.js';
import './series.js';
import './trajectory.js';
