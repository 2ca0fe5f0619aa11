import './summary.js';
import './overviews.js';
import './averages.js';
import './rdf.js';
import './correlations.js';
import './heat-flux.js';
import './export.js';
import './overlay.js';
