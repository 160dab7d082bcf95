// The keys that code writes inside Fn.conditionIf go out as CloudFormation spells them.
import * as cdk from 'aws-cdk-lib';
import { codes, IF_LIVE, include, newStack, one, SHOP, synth } from '../support/harness';

const NO_VALUE = { Ref: 'AWS::NoValue' };
const ifLive = (whenTrue: unknown, whenFalse: unknown = NO_VALUE) => ({ 'Fn::If': ['Live', whenTrue, whenFalse] });
const choice = (whenTrue: unknown, whenFalse: unknown = cdk.Aws.NO_VALUE) =>
  cdk.Fn.conditionIf('Live', whenTrue, whenFalse);
const lazy = (value: unknown) => cdk.Lazy.any({ produce: () => value });

const WRITTEN: Record<string, string> = {
  'AWS::Lambda::Function': '{Role: r, Code: {ZipFile: x}}',
  'AWS::IAM::Role': '{AssumeRolePolicyDocument: {}}',
  'AWS::Serverless::Function': '{InlineCode: x}',
};

/** The one property that setting a field adds, and the warnings. */
function afterSetting(type: string, field: string, value: unknown) {
  const transform = type.includes('Serverless') ? 'Transform: AWS::Serverless-2016-10-31\n' : '';
  const { resource, output, expected, included } = include(transform + IF_LIVE + one(type, WRITTEN[type] ?? '{}'));
  resource('R')[field] = value;
  const added = Object.entries(output().Resources.R.Properties).filter(
    ([key]) => !(key in expected.Resources.R.Properties),
  );
  return [...added.map(([, property]) => property), codes(included.diagnostics)];
}

const [FUNCTION, BUCKET] = ['AWS::Lambda::Function', 'AWS::S3::Bucket'];
const [vpc, Vpc] = [{ subnetIds: ['a'] }, { SubnetIds: ['a'] }];
const encryption = { serverSideEncryptionByDefault: { sseAlgorithm: 'aws:kms', kmsMasterKeyId: 'k' } };
const Encryption = { ServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: 'k' } };

test.each<[string, string, string, unknown, unknown]>([
  ['in both branches', FUNCTION, 'vpcConfig', choice(vpc, vpc), ifLive(Vpc, Vpc)],
  ['in a nested choice', FUNCTION, 'vpcConfig', choice(choice(vpc)), ifLive(ifLive(Vpc))],
  ['around and behind a Lazy', FUNCTION, 'vpcConfig', lazy(choice(lazy(vpc))), ifLive(Vpc)],
  ['in an Fn::If written by hand', FUNCTION, 'vpcConfig', ifLive(vpc), ifLive(Vpc)],
  ["in CloudFormation's spelling", FUNCTION, 'vpcConfig', choice(Vpc), ifLive(Vpc)],
  [
    'newer than the class',
    FUNCTION,
    'vpcConfig',
    choice({ ...vpc, Novel: { a: 1 } }),
    ifLive({ ...Vpc, Novel: { a: 1 } }),
  ],
  [
    'that no rule could recase',
    BUCKET,
    'bucketEncryption',
    choice({ serverSideEncryptionConfiguration: [encryption] }),
    ifLive({ ServerSideEncryptionConfiguration: [Encryption] }),
  ],
  [
    'in an item of a list',
    BUCKET,
    'bucketEncryption',
    { serverSideEncryptionConfiguration: [choice(encryption), encryption] },
    { ServerSideEncryptionConfiguration: [ifLive(Encryption), Encryption] },
  ],
  [
    "below keys in CloudFormation's spelling",
    BUCKET,
    'bucketEncryption',
    choice({ ServerSideEncryptionConfiguration: choice([encryption, Encryption]) }),
    ifLive({ ServerSideEncryptionConfiguration: ifLive([Encryption, Encryption]) }),
  ],
  [
    'beside a date',
    BUCKET,
    'lifecycleConfiguration',
    { rules: [choice({ status: 'Enabled', expirationDate: new Date('2030-01-02Z') })] },
    { Rules: [ifLive({ Status: 'Enabled', ExpirationDate: '2030-01-02T00:00:00.000Z' })] },
  ],
  [
    "of the user's own choice",
    FUNCTION,
    'environment',
    choice({ variables: { variables: 'a', Variables: 'b' } }),
    ifLive({ Variables: { variables: 'a', Variables: 'b' } }),
  ],
  [
    'in free-form JSON',
    'AWS::IAM::Role',
    'policies',
    choice([{ policyName: 'p', policyDocument: { policyName: choice({ a: 1 }) } }]),
    ifLive([{ PolicyName: 'p', PolicyDocument: { policyName: ifLive({ a: 1 }) } }]),
  ],
  ['of a tag', BUCKET, 'tagsRaw', [choice({ key: 'k', value: 'v' })], [ifLive({ Key: 'k', Value: 'v' })]],
  ['of all tags', BUCKET, 'tagsRaw', choice([{ key: 'k', value: 'v' }]), ifLive([{ Key: 'k', Value: 'v' }])],
  ['of tags that are a map', 'AWS::Serverless::Function', 'tagsRaw', choice({ key: 'v' }), ifLive({ key: 'v' })],
  [
    'in a union',
    'AWS::Serverless::Function',
    'events',
    { tick: choice({ type: 'Schedule', properties: { schedule: 'rate(1 day)' } }) },
    { tick: ifLive({ Type: 'Schedule', Properties: { Schedule: 'rate(1 day)' } }) },
  ],
])('keys %s', (_, type, field, value, wanted) => {
  expect(afterSetting(type, field, value)).toEqual([wanted, []]);
});

test.each<[string, string, unknown, unknown]>([
  ['that the class lacks', 'vpcConfig', { ...vpc, subnetIDs: ['b'] }, { ...Vpc, subnetIDs: ['b'] }],
  ['given in both spellings', 'vpcConfig', { ...vpc, ...Vpc }, { ...vpc, ...Vpc }],
  ['where the class takes no map', 'description', vpc, vpc],
])('a key %s stays, with a warning', (_, field, value, wanted) => {
  expect(afterSetting(FUNCTION, field, choice(value))).toEqual([ifLive(wanted), ['UNKNOWN_PROPERTY']]);
});

test('a written value that code makes conditional stays as written, with its unknown keys and its own choices', () => {
  const written = '{SubnetIds: [!Ref AWS::Region], SecurityGroupIds: !If [Live, [a], [b]], Novel: {subnetIds: 1}}';
  const { resource, output, expected, included } = include(
    IF_LIVE + one(FUNCTION, `{Role: r, Code: {ZipFile: x}, VpcConfig: ${written}}`),
  );
  const before = included.diagnostics;
  resource('R').vpcConfig = choice(resource('R').vpcConfig);
  const { Properties } = expected.Resources.R;
  Properties.VpcConfig = ifLive(Properties.VpcConfig);
  expect([output(), included.diagnostics]).toEqual([expected, before]);
});

test('a reference in a choice still crosses stacks', () => {
  const { resource, stack, output } = include(IF_LIVE + one(FUNCTION, WRITTEN[FUNCTION]));
  const other = include({ templateFile: SHOP }, {}, newStack(stack.node.root as cdk.App, 'Other'));
  resource('R').deadLetterConfig = choice({ targetArn: other.resource('Orders').attrArn });
  const [{ Export }] = Object.values<any>(synth(other.stack).Outputs).filter((each) =>
    /Exports/.test(each.Export?.Name),
  );
  expect(output().Resources.R.Properties.DeadLetterConfig).toEqual(
    ifLive({ TargetArn: { 'Fn::ImportValue': Export.Name } }),
  );
});

test('the keys of an update policy', () => {
  const { resource, output } = include(IF_LIVE + one('Custom::A', '{}'));
  resource('R').cfnOptions.updatePolicy = { autoScalingRollingUpdate: choice({ maxBatchSize: 2 }) };
  expect(output().Resources.R.UpdatePolicy).toEqual({ AutoScalingRollingUpdate: ifLive({ MaxBatchSize: 2 }) });
});

test('an override is in the spelling of the template already', () => {
  const { resource, output } = include(IF_LIVE + one(FUNCTION, WRITTEN[FUNCTION]));
  resource('R').addPropertyOverride('VpcConfig', choice(vpc));
  expect(output().Resources.R.Properties.VpcConfig).toEqual(ifLive(vpc));
});
