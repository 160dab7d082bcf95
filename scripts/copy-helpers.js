// `eject` writes its helpers into the user's project as source, so the package has to ship that.
const fs = require('node:fs');
const path = require('node:path');

const [from, to] = ['lib', 'dist'].map((root) => path.join(__dirname, '..', root, 'eject/helpers'));
fs.rmSync(to, { recursive: true, force: true });
fs.cpSync(from, to, { recursive: true });
