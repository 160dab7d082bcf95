// Stores what later builds are held to: node scripts/release/record.js <built checkout of the release> <new folder>
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { apiReport } = require('./api-report');
const { exportNames } = require('./export-names');
const { fixtures, logicalIds } = require('./logical-ids');

const [release, folder] = process.argv.slice(2).map((each) => path.resolve(each));
const load = createRequire(path.join(release, 'package.json'));
const cli = (...args) =>
  execFileSync(process.execPath, [path.join(release, 'dist/cli/bin.js'), ...args], { cwd: folder });
const writeJson = (file, value) =>
  fs.writeFileSync(path.join(folder, file), `${JSON.stringify(value, undefined, 2)}\n`);

fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, 'api.txt'), `${apiReport(release).join('\n')}\n`);

fs.cpSync(path.join(release, 'test-templates/shop'), path.join(folder, 'types'), { recursive: true });
cli('types', 'types/shop.yaml', '--out', 'types/lib/shop.ts');
cli('init', 'types/shop.yaml', 'init', '--stack-name', 'shop');
// The app is to run against later builds, not against the one that it brings along.
fs.rmSync(path.join(folder, 'init/vendor'), { recursive: true });

const outdir = fs.mkdtempSync(path.join(os.tmpdir(), 'release-'));
const [cdk, { CfnInclude }] = [load('aws-cdk-lib'), load('cdk-cfn-include')];
const ids = Object.entries(fixtures()).map(([name, props]) => [name, logicalIds(cdk, CfnInclude, props, outdir)]);
writeJson('logical-ids.json', Object.fromEntries(ids));
writeJson('export-names.json', exportNames(cdk, CfnInclude, outdir));
fs.rmSync(outdir, { recursive: true });
