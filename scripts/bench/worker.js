// One measurement in a process of its own: worker.js <side> <warm-up rounds> <timed rounds> <file>...
// The side is `built-in` or `ours`, or ours while `replacing` the parameter Stage or `refusing` a faulty file.
const start = performance.now();
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

process.env.CDK_VALIDATION = 'false';
const [side, warmUps, rounds, ...files] = process.argv.slice(2);
const { App, Stack } = require('aws-cdk-lib');
const { CfnInclude } = require(side === 'built-in' ? 'aws-cdk-lib/cloudformation-include' : '../..');
const outdir = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));

function synthesize(templateFile) {
  const app = new App({
    outdir,
    analyticsReporting: false,
    treeMetadata: false,
    context: { '@aws-cdk/core:stackResourceLimit': 0 },
  });
  const parameters = side === 'replacing' ? { Stage: 'live' } : undefined;
  new CfnInclude(new Stack(app, 'Stack'), 'Include', { templateFile, parameters });
  app.synth();
}

function round(from = performance.now()) {
  for (const file of files) {
    if (side === 'refusing') assert.throws(() => synthesize(file), { name: 'TemplateError' });
    else synthesize(file);
  }
  return performance.now() - from;
}

function succeeds(file) {
  try {
    synthesize(file);
    return true;
  } catch {
    return false;
  }
}

try {
  if (rounds === 'try') {
    console.log(JSON.stringify(files.filter(succeeds)));
  } else {
    for (let count = 0; count < Number(warmUps); count++) round();
    // With no warm-up, loading the modules is part of the work.
    const times = warmUps === '0' ? [round(start)] : Array.from({ length: Number(rounds) }, () => round());
    console.log(JSON.stringify({ times, megabytes: process.resourceUsage().maxRSS / 1024 }));
  }
} finally {
  fs.rmSync(outdir, { recursive: true });
}
