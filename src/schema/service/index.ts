import './jobs.js';
import './viewer.js';
