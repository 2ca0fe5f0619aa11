// Importing this registers every operation, so that any thread can evaluate any recipe.

import './files/content.js';
import './files/sources.js';
import './structure/operations.js';
