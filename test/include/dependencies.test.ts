import * as cdk from 'aws-cdk-lib';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { eachEdit } from '../support/each-edit';
import { include } from '../support/harness';

const SOURCE = `Resources:
  Files: {Type: 'AWS::S3::Bucket'}
  Jobs: {Type: 'AWS::SQS::Queue', DependsOn: Files}
`;

test('a written dependency shows in both APIs, and follows a replacement', () => {
  const { resource, included, stack } = include(SOURCE);
  const paths = () =>
    [resource('Jobs').node.dependencies, resource('Jobs').obtainDependencies()].flat().map(({ node }) => node.path);
  expect(paths()).toEqual(['Stack/Include/Files', 'Stack/Include/Files']);
  included.replaceResource('Files', new s3.CfnBucket(stack, 'New'));
  expect(paths()).toEqual(['Stack/New', 'Stack/New']);
  resource('Jobs').removeDependency(resource('Files'));
  expect(paths()).toEqual([]);
});

eachEdit(SOURCE, [
  [
    'the node removes a written dependency',
    (t) => t.resource('Jobs').node.removeDependency(t.resource('Files')),
    (e) => delete e.Resources.Jobs.DependsOn,
  ],
  [
    'and so it does in an aspect',
    (t) => cdk.Aspects.of(t.stack).add({ visit: ({ node }) => node.removeDependency(...node.dependencies) }),
    (e) => delete e.Resources.Jobs.DependsOn,
  ],
]);

test('a written dependency does not spread to what is built under either end', () => {
  const { resource, output, expected } = include(SOURCE);
  for (const id of ['Files', 'Jobs']) {
    new cdk.CfnResource(resource(id), 'Under', { type: 'Custom::A' }).overrideLogicalId(`Under${id}`);
    expected.Resources[`Under${id}`] = { Type: 'Custom::A' };
  }
  expect(output()).toEqual(expected);
  expect(resource('Jobs').node.dependencies).toHaveLength(1);
});
