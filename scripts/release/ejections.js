// The runs of `eject` that a record keeps. Between them they write every helper, and every key of a marker.
const fs = require('node:fs');
const path = require('node:path');

/** It has what needs the helpers that no other fixture does. */
const PACKAGED = `Resources:
  Role: {Type: 'AWS::IAM::Role', Properties: {AssumeRolePolicyDocument: {}}}
  Closed: {Type: 'AWS::Lambda::Function', Properties: {Role: !GetAtt Role.Arn, Runtime: python3.12, Handler: a.b, Code: closed}}
  Image: {Type: 'AWS::Lambda::Function', Properties: {Role: !GetAtt Role.Arn, PackageType: Image, Code: {ImageUri: image}}}
`;

const MARKED = `Transform: AWS::Serverless-2016-10-31
Parameters:
  Size: {Type: String, Default: Small}
Mappings:
  Small: {queue: {delay: 1}}
Resources:
  Work:
    Type: AWS::Serverless::Function
    Properties: {InlineCode: a, Runtime: nodejs22.x, Handler: a.b, Timeout: &seconds 30}
  Jobs:
    Type: AWS::SQS::Queue
    Properties: {DelaySeconds: !FindInMap [!Ref Size, queue, delay]}
  Others: {Type: 'AWS::SQS::Queue', Properties: {VisibilityTimeout: *seconds}}
Outputs:
  Role: {Value: !GetAtt WorkRole.Arn}
`;

/** By the name of its class. With `cut`, those resources leave a copy of the file, which has `.cut` in its name. */
const EJECTIONS = {
  Shop: { file: 'shop.yaml' },
  Compute: { file: 'compute.yaml', flags: ['--l2'] },
  Data: { file: 'data.yaml', flags: ['--l2'] },
  Network: { file: 'network.yaml', flags: ['--l2'] },
  Sam: { file: 'sam-app/template.yaml', flags: ['--package-local-files'] },
  Packaged: { file: 'packaged.yaml', flags: ['--package-local-files'] },
  Queues: { file: 'shop.yaml', cut: ['Orders', 'FailedOrders'] },
  Workers: { file: 'compute.yaml', flags: ['--l2'], cut: ['WorkerRole', 'Worker', 'Logs'] },
  Marked: { file: 'marked.yaml', cut: ['Work', 'Jobs'] },
};

const cutCopyOf = (file) => file.replace(/\.yaml$/, '.cut.yaml');

/** The arguments that write a class to `out`. */
function argumentsFor(name, out) {
  const { file, flags = [], cut } = EJECTIONS[name];
  return ['eject', ...(cut ? [cutCopyOf(file), ...cut, '--cut'] : [file]), ...flags, '--name', name, '--out', out];
}

/** `cli` runs the release's command in `folder`. */
function recordEjections(release, folder, cli) {
  const write = (file, text, mode) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text, { mode });
  };
  for (const source of ['shop/shop.yaml', 'lift/compute.yaml', 'lift/data.yaml', 'lift/network.yaml', 'sam-app'])
    fs.cpSync(path.join(release, 'test-templates', source), path.join(folder, path.basename(source)), {
      recursive: true,
    });
  write('packaged.yaml', PACKAGED);
  write('closed/a.py', 'pass\n', 0o600);
  write('image/Dockerfile', 'FROM scratch\n');
  write('marked.yaml', MARKED);
  for (const [name, { file, cut }] of Object.entries(EJECTIONS)) {
    if (cut) write(cutCopyOf(file), fs.readFileSync(path.join(folder, file)));
    cli(...argumentsFor(name, `lib/${name.toLowerCase()}.ts`));
  }
}

module.exports = { argumentsFor, cutCopyOf, EJECTIONS, recordEjections };
