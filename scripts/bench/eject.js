// The whole command, from its start to the written file. By itself: node scripts/bench/eject.js
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { median } = require('./median');

const PROCESSES = 5;

/** As L2s, one queue in five makes a constructor throw, and another fails the proof. */
const fifo = (n) => ['', '', '', ', FifoQueue: true', ', FifoQueue: false'][n % 5];

/** Five resources of five services that refer to each other, with a script, a policy and a comment. */
const group = (n) => `  # Group ${n}
  Files${n}:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    Properties: {BucketName: !Sub 'files-${n}-\${Stage}', Tags: [{Key: team, Value: a}, {Key: app, Value: b}]}
  Jobs${n}: {Type: AWS::SQS::Queue, Properties: {DelaySeconds: '5', QueueName: !Sub 'jobs-${n}-\${Stage}'${fifo(n)}}}
  Role${n}:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: {Statement: [{Effect: Allow, Action: sts:AssumeRole, Principal: {Service: lambda.amazonaws.com}}]}
      Policies: [{PolicyName: a, PolicyDocument: {Statement: [{Effect: Allow, Action: 'sqs:*', Resource: !GetAtt Jobs${n}.Arn}]}}]
  Worker${n}:
    Type: AWS::Lambda::Function
    DependsOn: Jobs${n}
    Properties: {Role: !GetAtt Role${n}.Arn, Runtime: nodejs22.x, Handler: a.b, Code: {S3Bucket: !Ref Files${n}, S3Key: code.zip}}
  Box${n}:
    Type: AWS::EC2::Instance
    Properties:
      UserData:
        Fn::Base64: !Sub |
          #!/bin/sh
          echo \${Worker${n}.Arn} > /etc/worker
`;

const REPORT_MEMORY = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

const range = (length) => Array.from({ length }, (_, n) => n);

const mixed = (resources) =>
  `Parameters: {Stage: {Type: String}}\nResources:\n${range(resources / 5)
    .map(group)
    .join('')}`;

/** The L2 refuses each queue's name, and each has the one before it as its dead-letter queue. */
function chain(resources) {
  const link = (n) =>
    n === 0 ? '' : `, RedrivePolicy: {deadLetterTargetArn: !GetAtt Q${n - 1}.Arn, maxReceiveCount: 3}`;
  const queue = (n) =>
    `  Q${n}: {Type: AWS::SQS::Queue, Properties: {FifoQueue: true, QueueName: !Sub '\${AWS::Region}-${n}.fifo'${link(n)}}}\n`;
  return `Resources:\n${range(resources).map(queue).join('')}`;
}

/** A run of spaces in a comment and in a script, and a run of empty lines. */
const blanks = (length) => `Resources:
  #${' '.repeat(length)}x
  Box:
    Type: AWS::EC2::Instance
    Properties:
      UserData: |
        a${' '.repeat(length)}b${'\n'.repeat(length)}        c
`;

const comments = (count) => `Resources:
  Jobs:
    Type: AWS::SQS::Queue
    Metadata:
      Notes:
${range(count)
  .map((n) => `        Note${n}: a # about ${n}\n`)
  .join('')}`;

function timeOf(template, flags) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
  fs.writeFileSync(`${folder}/t.yaml`, template);
  fs.writeFileSync(`${folder}/memory.js`, REPORT_MEMORY);
  const args = ['-r', './memory.js', path.join(__dirname, '../../dist/cli/bin.js'), 'eject', 't.yaml', '-o', 't.ts'];
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [...args, ...flags], {
    cwd: folder,
    encoding: 'utf8',
  });
  const seconds = (performance.now() - started) / 1000;
  fs.rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  return { seconds, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}

const cutOfAll = (resources) => [
  '--cut',
  ...range(resources / 5).flatMap((n) => ['Files', 'Jobs', 'Role', 'Worker', 'Box'].map((name) => name + n)),
];

/** Each has its template and its flags for a size, the smaller size, and what that counts. */
const CALLS = {
  'eject of a whole template': [mixed, () => [], 50, 'resources'],
  'eject --cut of all its resources': [mixed, cutOfAll, 50, 'resources'],
  'eject --l2 of a whole template': [mixed, () => ['--l2'], 50, 'resources'],
  'eject --l2 --cut of all its resources': [mixed, (size) => ['--l2', ...cutOfAll(size)], 50, 'resources'],
  'eject --l2 of a chain that the L2 refuses': [chain, () => ['--l2'], 50, 'resources'],
  'eject of runs of blanks': [blanks, () => [], 40_000, 'blanks'],
  'eject --cut of a resource with many comments': [comments, () => ['--cut', 'Jobs'], 2000, 'comments'],
};

function timeEject() {
  for (const [title, [templateFor, flagsFor, smaller, unit]] of Object.entries(CALLS)) {
    const sizes = [smaller, 10 * smaller];
    const runs = range(PROCESSES).map(() => sizes.map((size) => timeOf(templateFor(size), flagsFor(size))));
    const figure = (index, key) => median(runs.map((run) => run[index][key]));
    const [small, large] = [figure(0, 'seconds'), figure(1, 'seconds')];
    console.log(`${title}\n  ${sizes[0]} ${unit}: ${small.toFixed(1)} s, ${figure(0, 'megabytes').toFixed(0)} MB`);
    console.log(
      `  ${sizes[1]} ${unit}: ${large.toFixed(1)} s (${(large / small).toFixed(1)} times), ${figure(1, 'megabytes').toFixed(0)} MB`,
    );
  }
}

module.exports = { timeEject };
if (require.main === module) timeEject();
