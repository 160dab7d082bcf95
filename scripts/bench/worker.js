// One measurement in a process of its own: worker.js <ours|built-in> <warm-up rounds> <timed rounds> <file>...
const start = performance.now();
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

process.env.CDK_VALIDATION = 'false';
const [side, warmUps, rounds, ...files] = process.argv.slice(2);
const { App, Stack } = require('aws-cdk-lib');
const { CfnInclude } = require(side === 'ours' ? '../..' : 'aws-cdk-lib/cloudformation-include');
const outdir = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));

function synthesize(templateFile) {
  const app = new App({
    outdir,
    analyticsReporting: false,
    treeMetadata: false,
    context: { '@aws-cdk/core:stackResourceLimit': 0 },
  });
  new CfnInclude(new Stack(app, 'Stack'), 'Include', { templateFile });
  app.synth();
}

function round(from = performance.now()) {
  files.forEach(synthesize);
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
