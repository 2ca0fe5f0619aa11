import './correlations.js';
import './export.js';
import './heat-flux.js';
import './overlay.js';
import './rdf.js';
import './series.js';
import './stored.js';
