import './planes.js';
import './stack.js';
import './curves.js';
import './reflections.js';
