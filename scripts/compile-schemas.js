// Writes schema/compiled/: what would otherwise be worked out each time that an app starts.
const fs = require('node:fs');
const path = require('node:path');
const Ajv = require('ajv');
const standaloneCode = require('ajv/dist/standalone');

const folder = path.join(__dirname, '../schema/compiled');
fs.mkdirSync(folder, { recursive: true });

for (const name of ['template', 'parameters-file']) {
  const ajv = new Ajv({
    allErrors: true,
    strict: false,
    messages: false,
    unicode: false,
    logger: false,
    code: { source: true },
  });
  const validate = ajv.compile(require(`../schema/${name}.schema.json`));
  fs.writeFileSync(path.join(folder, `${name}.js`), standaloneCode(ajv, validate));
}

// With this list, the table itself is loaded only for a resource that is in it.
const { resources } = require('../schema/late-typed-properties.json');
fs.writeFileSync(path.join(folder, 'late-typed-types.json'), JSON.stringify(Object.keys(resources)));
