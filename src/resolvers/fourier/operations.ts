import '../models/operations.js';
import './figures.js';
import './transform.js';
