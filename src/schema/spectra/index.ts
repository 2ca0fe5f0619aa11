import './bands.js';
import './dos.js';
import './overlay.js';
