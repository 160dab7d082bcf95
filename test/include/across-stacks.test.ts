import * as cdk from 'aws-cdk-lib';
import * as ec2 from 'aws-cdk-lib/aws-ec2';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { codes, IF_LIVE, include, newStack, synth, thrownBy } from '../support/harness';

const TEXT = `Parameters: {Name: {Type: String}}
Mappings: {Names: {a: {b: c}}}
${IF_LIVE}Resources:
  Topic:
    Type: AWS::SNS::Topic
    Properties:
      KmsMasterKeyId: !GetAtt Key.Arn
      TopicName: !Sub '\${Name}-\${Key.Arn}-\${AWS::Region}'
      DisplayName: !If [Live, !Ref Bucket, !FindInMap [Names, a, b]]
  Key: {Type: 'AWS::KMS::Key'}
  Bucket: {Type: 'AWS::S3::Bucket', Properties: {VersioningConfiguration: !If [Live, {Status: Enabled}, {Status: Suspended}]}}
  Vpc: {Type: 'AWS::EC2::VPC'}
  Group: {Type: 'AWS::RDS::DBSubnetGroup', Properties: {SubnetIds: !GetAtt Vpc.CidrBlockAssociations}}
`;

/** Uses a value in a second stack, and gives it back with each import replaced by what is exported. */
function usedElsewhere(pick: (resource: (name: string) => any) => unknown) {
  const { stack, resource, expected } = include(TEXT);
  const other = newStack(stack.node.root as cdk.App, 'Other');
  new cdk.CfnResource(other, 'User', { type: 'Custom::User', properties: { Value: pick(resource) } });
  const { Outputs, ...rest } = synth(stack);
  expect(rest).toEqual(expected);
  expect(other.dependencies).toEqual([stack]);
  const exported = new Map(Object.values<any>(Outputs).map(({ Export, Value }) => [Export.Name, Value]));
  return JSON.parse(JSON.stringify(synth(other).Resources.User.Properties.Value), (_, value) =>
    value['Fn::ImportValue'] ? { imported: exported.get(value['Fn::ImportValue']) } : value,
  );
}

const KEY_ARN = { 'Fn::GetAtt': ['Key', 'Arn'] };

test('another stack imports a ref, an attribute and a property that is a reference', () => {
  expect(
    usedElsewhere((resource) => [resource('Bucket').ref, resource('Key').attrArn, resource('Topic').kmsMasterKeyId]),
  ).toEqual([{ imported: { Ref: 'Bucket' } }, { imported: KEY_ARN }, { imported: KEY_ARN }]);
});

test('another stack imports the names in an Fn::Sub', () => {
  expect(usedElsewhere((resource) => resource('Topic').topicName)).toEqual({
    'Fn::Sub': [
      '${Name}-${KeyArn}-${AWS::Region}',
      { Name: { imported: { Ref: 'Name' } }, KeyArn: { imported: KEY_ARN } },
    ],
  });
});

test('another stack imports the result of a function that needs a condition or a mapping', () => {
  expect(usedElsewhere((resource) => resource('Topic').displayName)).toEqual({
    imported: { 'Fn::If': ['Live', { Ref: 'Bucket' }, { 'Fn::FindInMap': ['Names', 'a', 'b'] }] },
  });
});

test('a list attribute crosses as a list', () => {
  expect(usedElsewhere((resource) => resource('Group').subnetIds)).toEqual({
    'Fn::Split': ['||', { imported: { 'Fn::Join': ['||', { 'Fn::GetAtt': ['Vpc', 'CidrBlockAssociations'] }] } }],
  });
});

test('a conditional map cannot cross, and says so', () => {
  expect(
    codes(thrownBy(() => usedElsewhere((resource) => resource('Bucket').versioningConfiguration)).diagnostics),
  ).toEqual(['EDIT_NOT_APPLICABLE']);
});

test('a nested stack gets such values as parameters', () => {
  const { stack, resource, expected } = include(TEXT);
  const nested = new cdk.NestedStack(stack, 'Nested');
  new cdk.CfnOutput(nested, 'Out', { value: resource('Topic').displayName });
  const { Parameters } = synth(stack).Resources[stack.resolve(nested.nestedStackResource!.logicalId)].Properties;
  expect(Parameters[synth(nested).Outputs.Out.Value.Ref]).toEqual(expected.Resources.Topic.Properties.DisplayName);
});

test.each(['the same', 'another'])('L2 imports work in %s stack', (which) => {
  const { stack, resource } = include(TEXT);
  const user = which === 'another' ? newStack(stack.node.root as cdk.App, 'Other') : stack;
  const role = new iam.Role(user, 'Role', { assumedBy: new iam.AccountRootPrincipal() });
  s3.Bucket.fromBucketName(user, 'Files', resource('Bucket').ref).grantRead(role);
  kms.Key.fromKeyArn(user, 'Secret', resource('Topic').kmsMasterKeyId).grantDecrypt(role);
  new ec2.SecurityGroup(user, 'Firewall', {
    vpc: ec2.Vpc.fromVpcAttributes(user, 'Network', { vpcId: resource('Vpc').ref, availabilityZones: ['a'] }),
  });
  const uses = JSON.stringify(
    which === 'another'
      ? synth(stack).Outputs
      : Object.entries(synth(stack).Resources).filter(([id]) => /^(Role|Firewall)/.test(id)),
  );
  for (const reference of [{ Ref: 'Bucket' }, KEY_ARN, { Ref: 'Vpc' }])
    expect(uses).toContain(JSON.stringify(reference));
});
