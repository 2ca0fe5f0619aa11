import './planes.js';
import './curves.js';
import './reflections.js';
