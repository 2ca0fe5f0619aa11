import './charge-grid.js';
import './slice.js';
