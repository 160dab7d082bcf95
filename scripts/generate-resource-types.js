// Writes the names of CloudFormation's resource types, which tell a misspelt type from a new one:
//   node scripts/generate-resource-types.js
const fs = require('node:fs');
const path = require('node:path');
const { loadAwsServiceSpecSync } = require('@aws-cdk/aws-service-spec');
const { version } = require('@aws-cdk/aws-service-spec/package.json');
const prettier = require('prettier');

const types = loadAwsServiceSpecSync()
  .all('resource')
  .map(({ cloudFormationType }) => cloudFormationType)
  // sam-resources.json has those, from SAM itself.
  .filter((type) => !type.startsWith('AWS::Serverless::'));

const services = {};
for (const type of types.sort()) {
  const [organization, service, resource] = type.split('::');
  (services[`${organization}::${service}`] ??= []).push(resource);
}

async function write(file, table) {
  const options = { ...(await prettier.resolveConfig(file)), filepath: file };
  fs.writeFileSync(file, await prettier.format(JSON.stringify(table), options));
}

write(path.join(__dirname, '../schema/resource-types.json'), {
  source: `@aws-cdk/aws-service-spec ${version} (Apache-2.0)`,
  services,
});
