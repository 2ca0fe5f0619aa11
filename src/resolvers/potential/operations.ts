import './work-function.js';
import './macroscopic-average.js';
