// `eject` writes its helpers into the user's project as source, so the package has to ship that.
// It runs in the folder of the package, once that is compiled.
const fs = require('node:fs');

fs.rmSync('dist/eject/helpers', { recursive: true, force: true });
fs.cpSync('lib/eject/helpers', 'dist/eject/helpers', { recursive: true });
