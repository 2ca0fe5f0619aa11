import '../models/index.js';
import './fourier.js';
