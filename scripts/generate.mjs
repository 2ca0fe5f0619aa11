// Writes the sources that are generated, and not checked in.
import './generate-client.mjs';
import './generate-kernels.mjs';
import './generate-web-schema.mjs';
