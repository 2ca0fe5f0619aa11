import './energies.js';
import './constraints.js';
import './hubbard.js';
