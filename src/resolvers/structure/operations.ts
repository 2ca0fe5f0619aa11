import './analyses.js';
import './bonds.js';
import './cell-changes.js';
import './edits.js';
import './next-calculation/operations.js';
import './stored.js';
import './surfaces.js';
import './transfer.js';
