// Each way in which a resource that has an L2 stays an L1, and what the command then says of it.
import { join } from 'node:path';
import { recommendedFlags } from '../../lib/standalone/apps';
import { assertEquivalent } from '../../lib/testing';
import { lifted } from '../support/eject';
import { folderWith, IF_LIVE, one } from '../support/harness';
import { SAM } from '../support/packaging';

const queue = (properties = '{}', more = '') => one('AWS::SQS::Queue', properties, more);
const bucket = (properties = '{}', more = '') => one('AWS::S3::Bucket', properties, more);
const trusting = (statement: string) => `AssumeRolePolicyDocument: {Statement: [${statement}]}`;
const TRUST = trusting('{Effect: Allow, Action: sts:AssumeRole, Principal: {Service: ec2.amazonaws.com}}');
const allowing = (resource: string, more = '') =>
  one(
    'AWS::IAM::ManagedPolicy',
    `{PolicyDocument: {Statement: [{Effect: Allow, Action: 'a:b', Resource: ${resource}}]}}`,
    more,
  );
const policy = (name: string, queues: string, document = '', more = '') =>
  `  ${name}: {Type: AWS::SQS::QueuePolicy, ${more}Properties: {Queues: ${queues}, PolicyDocument: {${document}Statement: [{Effect: Allow, Principal: '*', Action: 'sqs:*', Resource: '*'}]}}}\n`;
const fn = (role: string, more = '') =>
  one('AWS::Lambda::Function', `{Runtime: nodejs20.x, Handler: a.b, Code: {ZipFile: a}, Role: ${role}}`, more);
const many = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, at) => item(at)).join();
const SUBNET = '{VpcId: v, AvailabilityZone: a, CidrBlock: 10.0.0.0/24, Tags: [{Key: Name, Value: a}]}';
const routed = (subnet: string, table = '{VpcId: v}') => `  Table: {Type: AWS::EC2::RouteTable, Properties: ${table}}
  ${subnet}Link: {Type: AWS::EC2::SubnetRouteTableAssociation, Properties: {SubnetId: !Ref ${subnet}, RouteTableId: !Ref Table}}\n`;

function expectKept(source: string, line: string, options = {}) {
  const { kept, stack, file } = lifted(source, options);
  expect(kept.find((each) => /^R\b/.test(each))?.slice(0, line.length)).toBe(line);
  if (!('names' in options)) assertEquivalent(stack(), file);
}

test.each([
  ['R/Properties/Next: eject knows no place', queue('{Next: 1}')],
  [
    'R/Properties/RedrivePolicy/more: eject knows no place',
    queue('{RedrivePolicy: {deadLetterTargetArn: "arn:aws:sqs:a:1:b", maxReceiveCount: 1, more: 1}}'),
  ],
  [
    'R/Properties/RedrivePolicy: the L2 needs this written out',
    queue('{RedrivePolicy: !If [Live, {}, !Ref AWS::NoValue]}', IF_LIVE),
  ],
  ["R/Properties/FifoQueue: the L2's type for this can't hold", queue('{FifoQueue: !If [Live, true, false]}', IF_LIVE)],
  [
    'R/Properties/Period: the L2 needs this written out',
    one('AWS::CloudWatch::Alarm', '{Namespace: a, MetricName: b, Period: !Ref P}', 'Parameters: {P: {Type: Number}}'),
  ],
  ['R/Properties/DeduplicationScope: the L2 has no word', queue('{DeduplicationScope: next}')],
  ["R/Properties/Name: the L2 can't do without this", one('AWS::Events::EventBus', '{}')],
  ['R/Properties/Roles: the L2 takes exactly one', one('AWS::IAM::InstanceProfile', '{Roles: [a, b]}')],
  ['R/DeletionPolicy: no removal policy', queue('{}', '    DeletionPolicy: !If [Live, Retain, Delete]\n' + IF_LIVE)],
  [
    'R/DependsOn: this would need an override',
    queue('{}', `    DependsOn: FRole\n  F: {Type: AWS::Serverless::Function, Properties: {InlineCode: a}}\n${SAM}`),
  ],
  [
    'R/Properties/AssumeRolePolicyDocument: the L2 needs a statement with no Sid',
    one('AWS::IAM::Role', `{${TRUST.replace('Effect', 'Sid: a, Effect')}}`),
  ],
  [
    'R/Properties/PolicyDocument/Version: the L2 always has',
    allowing('a').replace('Statement', "Version: '2008-10-17', Statement"),
  ],
  ['R/Properties: the L2 makes a route table', one('AWS::EC2::Subnet', SUBNET)],
  [
    'R/Properties: the L2 makes a route table',
    one('AWS::EC2::Subnet', SUBNET, `${routed('R')}  S: {Type: AWS::EC2::Subnet}\n${routed('S').replace(/.*\n/, '')}`),
  ],
  ["R: the L2 makes 'Table' too, which can't be", one('AWS::EC2::Subnet', SUBNET, routed('R', '{VpcId: v, Next: 1}'))],
  [
    'R/Properties/Tags: AWS allows a resource 50 tags',
    queue(`{Tags: [${many(51, (at) => `{Key: k${at}, Value: v}`)}]}`),
  ],
  [
    'R/Properties/PolicyDocument: this is longer than AWS allows',
    allowing(`[${many(2000, (at) => `'arn:aws:s3:::bucket-${at}'`)}]`),
  ],
])('no row can say it: %s', (line, source) => expectKept(source, line));

test.each([
  ['R/Properties/FifoQueue: the L2 would change this: removed false', queue('{FifoQueue: false}')],
  [
    'R/Properties/GenerateSecretString: the L2 would change this: added {}',
    one('AWS::SecretsManager::Secret', '{Name: a}'),
  ],
  [
    'R/Properties/QueueName: the CDK refuses the code: FIFO',
    queue("{QueueName: !Sub '${AWS::Region}.fifo', FifoQueue: true}"),
  ],
  ['R/Properties/PolicyDocument: the CDK refuses the code', allowing('a').replace('a:b', 'a b')],
  [
    'R: the CDK refuses the code',
    one(
      'AWS::IAM::Policy',
      "{PolicyName: a, Roles: [a], PolicyDocument: {Statement: [{Effect: Allow, Action: 'a:b'}]}}",
    ),
  ],
  ['R/Properties/PolicyDocument/Version: the L2 would change this: added', allowing("'${aws:username}'")],
  [
    'R/Properties/AssumeRolePolicyDocument/Statement/0/Principal/Service: the L2 would change this: "ec2.amazonaws.com.cn" became',
    one(
      'AWS::IAM::Role',
      `{${TRUST.replace('.com', '.com.cn').replace('sts:AssumeRole', '[sts:AssumeRole]').replace('{Statement', "{Version: '2012-10-17', Statement")}}`,
    ),
  ],
  ["R: the L2 makes 'Table' too, which can't be", one('AWS::EC2::Subnet', SUBNET, routed('R', '{VpcId: other}'))],
  [
    'R/Properties/AssumeRolePolicyDocument: the L2 would make this about 2',
    one(
      'AWS::IAM::Role',
      `{${trusting(`{Effect: Allow, Action: sts:AssumeRole, Principal: {AWS: [${many(25, (at) => `'arn:aws:iam::1111111111${10 + at}:root'`)}]}}`)}}`,
    ),
  ],
])('the proof refuses it: %s', (line, source) => expectKept(source, line));

test('what only a recommended flag would add counts too', () => {
  const { kept } = lifted(bucket('{PublicAccessBlockConfiguration: {BlockPublicAcls: true}}'));
  const adds = '@aws-cdk/aws-s3:publicAccessBlockedByDefault' in recommendedFlags();
  expect(kept).toEqual(adds ? [expect.stringMatching(/^R\/Properties\/PublicAccess.*added true/)] : []);
});

test.each([
  ['R/Condition: what a later grant adds', queue('{}', `    Condition: Live\n${IF_LIVE}`)],
  [
    "R/Properties/KmsMasterKeyId: a later grant couldn't add",
    queue('{KmsMasterKeyId: !GetAtt K.Arn}', '  K: {Type: AWS::KMS::Key}'),
  ],
  ["R/Properties/KmsMasterKeyId: a later grant needs the key's ARN", queue('{KmsMasterKeyId: alias/mine}')],
  ['R/Properties/Role: the import of a role from elsewhere', fn("'arn:aws:iam::222222222222:role/a'")],
  ["R/Properties/Roles/0: a later grant needs the role's ARN", one('AWS::IAM::InstanceProfile', '{Roles: [far]}')],
  [
    "R: a later notification would remove those of 'N'",
    bucket('{}', '  N: {Type: Custom::S3BucketNotifications, Properties: {BucketName: !Ref R}}'),
  ],
  [
    'R/Properties/PolicyDocument/Statement/0/Resource: the L2 takes a list of texts',
    allowing('!Ref P', 'Parameters: {P: {Type: CommaDelimitedList}}'),
  ],
  ["R: its policy 'P' can't be given to the L2", queue('{}', policy('P', '[!Ref R]', 'Id: a, '))],
  ['R: it has several policies', queue('{}', policy('P', '[!Ref R]') + policy('Q', '[!Ref R]'))],
  [
    "R: its policy 'P' applies only under a condition",
    queue('{QueueName: !If [Live, a, b]}', policy('P', "[!If [Live, 'https://q/a', 'https://q/b']]") + IF_LIVE),
  ],
  ["R: its policy 'P' is also that of other", queue('{}', policy('P', '[!Ref R, other]'))],
  [
    "R: its policy 'P' applies only under a condition",
    queue('{}', policy('P', '[!Ref R]', '', 'Condition: Live, ') + IF_LIVE),
  ],
  [
    "R: SAM generates its policy for 'C'",
    queue(
      '{}',
      `  T: {Type: AWS::SNS::Topic}\n  C: {Type: AWS::Serverless::Connector, Properties: {Source: {Id: T}, Destination: {Id: R}, Permissions: [Write]}}\n${SAM}`,
    ),
  ],
  [
    "R: its policy may be in the loop 'Fn::ForEach::L'",
    queue(
      '{}',
      `  Fn::ForEach::L: [X, [A], {'P\${X}': {Type: AWS::SQS::QueuePolicy, Properties: {Queues: [!Ref R]}}}]\nTransform: AWS::LanguageExtensions`,
    ),
  ],
  [
    "R: its policy may be in the nested stack 'C'",
    queue(
      '{}',
      "  C: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: 'https://a/b', Parameters: {Q: !Ref R}}}",
    ),
  ],
  [
    "R: a later notification would remove the one that SAM adds for 'F'",
    bucket(
      '{}',
      `  F: {Type: AWS::Serverless::Function, Properties: {InlineCode: a, Events: {E: {Type: S3, Properties: {Bucket: !Ref R}}}}}\n${SAM}`,
    ),
  ],
])('a later call could go wrong: %s', (line, source) => expectKept(source, line));

test('a policy that keeps its queue an L1 says what is wrong with itself', () => {
  expect(lifted(queue('{}', policy('P', '[!Ref R]', 'Id: a, '))).kept[1]).toMatch(
    /^P\/Properties\/PolicyDocument\/Id: /,
  );
});

test("the include can't join a later statement to a policy that is text", () => {
  const source = queue(
    '{}',
    "  P: {Type: AWS::SQS::QueuePolicy, Properties: {Queues: [!Ref R], PolicyDocument: '{}'}}",
  );
  expectKept(source, "R: the statements of its policy 'P' are not written out", { names: ['R'] });
});

test('a subnet needs its table and association beside it', () => {
  expectKept(one('AWS::EC2::Subnet', SUBNET, routed('R')), "R: the L2 makes 'Table' too, so eject the two together", {
    names: ['R'],
  });
});

test("a loaded child keeps its parent's queue an L1 only if it has a policy for a queue from elsewhere", () => {
  const keptWith = (child: string) => {
    const parent = queue(
      '{}',
      '  C: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: c.yaml, Parameters: {Q: !Ref R}}}',
    );
    const folder = folderWith({ 'p.yaml': parent, 'c.yaml': `Parameters: {Q: {Type: String}}\nResources:\n${child}` });
    return lifted({ templateFile: join(folder, 'p.yaml'), packageLocalFiles: true }).kept.filter((each) =>
      each.startsWith('R:'),
    );
  };
  expect(keptWith('  T: {Type: AWS::SNS::Topic}')).toEqual([]);
  expect(keptWith(policy('P', '[!Ref Q]'))).toEqual([expect.stringContaining('another template of the tree')]);
});
