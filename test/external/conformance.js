// Runs the shared conformance checks on the whole corpus: node test/external/conformance.js <shared folder>
const { spawnSync } = require('node:child_process');
const path = require('node:path');

// Where a check is wrong about a template. docs/figures.md has the evidence. Each must still fail in just this way.
const DISPUTED = [
  {
    file: 's3-s3-replication-sam/template.yaml',
    modes: ['roundtrip', 'edit', 'rename'],
    fault: 'CYCLE: resources depend on each other in a cycle: ReplicationRole -> BucketSource -> ReplicationRole',
  },
  { file: 'dynamodb/attributes_transform.yaml', modes: ['rename'], fault: 'nothing was renamed' },
];

for (const mode of ['roundtrip', 'edit', 'rename', 'cases']) {
  const { stdout } = spawnSync(process.execPath, [path.join(process.argv[2], 'conformance/run.js'), mode, '--all'], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.stdout.write(stdout);
  const blocks = stdout.trim().split(/\n(?=\S)/);
  const [, passed, failed] = /: (\d+) passed, (\d+) failed$/.exec(blocks.pop()) ?? [];
  const disputed = DISPUTED.filter(({ modes }) => modes.includes(mode));
  const isAsStated = ({ file, fault }) =>
    blocks
      .map((block) => block.split('\n'))
      .some(([name, ...faults]) => name.endsWith(file) && faults.length === 1 && faults[0].includes(fault));
  if (!(Number(passed) > 0) || Number(failed) !== disputed.length || !disputed.every(isAsStated)) process.exitCode = 1;
}
