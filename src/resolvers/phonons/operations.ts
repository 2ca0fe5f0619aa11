import './spectrum.js';
import './modes.js';
import './thermal.js';
import './phonopy.js';
