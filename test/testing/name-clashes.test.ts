import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { assertNoReplacements } from '../../lib/testing';
import { failureOf, lossesOf, warningsFor, withoutPlaces } from '../support/assertions';
import { fileWith, folderWith, include } from '../support/harness';

const CONDITIONS = `Parameters: {P: {Type: String}, Q: {Type: String}}
Conditions: {IsA: !Equals [!Ref P, a], IsB: !Equals [!Ref P, b], NotA: !Not [!Condition IsA], Other: !Equals [!Ref Q, a]}
`;
const resource = (id: string, type: string, properties: string, more = '') =>
  `  ${id}: {Type: 'AWS::${type}', Properties: {${properties}}${more}}\n`;
const queue = (id: string, name = 'jobs', more = '') => resource(id, 'SQS::Queue', `QueueName: ${name}`, more);
const stackOf = (...resources: string[]) => `${CONDITIONS}Resources:\n${resources.join('')}`;
const added = (text: string) => `«|${text}»`;
const MOVES = 'has until the end of the update; free the name in an earlier deployment';
const TWICE = 'New will fail to deploy, because it has the QueueName jobs, which Old has too';

describe('a fixed name', () => {
  test.each([
    ['Logs::LogGroup', 'LogGroupName: a', 'LogGroupName a'],
    ['SQS::Queue', 'QueueName: !Ref P', 'QueueName'],
    ['S3::BucketPolicy', 'Bucket: a', 'Bucket a'],
    ['Lambda::Alias', 'Name: live, FunctionName: f', 'Name live and FunctionName f'],
    ['Serverless::StateMachine', 'Name: a', 'Name a'],
  ])("of an %s can't move, even where the deletion is allowed", (type, properties, name) => {
    expect(lossesOf(stackOf(resource('«Old|New»', type, properties)), ['Old'])).toEqual([
      `New will fail to deploy, because it has the ${name}, which Old ${MOVES}`,
    ]);
  });

  test("can't move from a SAM resource to the type that it becomes", () => {
    const text = stackOf(
      `«${resource('Old', 'Serverless::SimpleTable', 'TableName: a')}|${resource('New', 'DynamoDB::Table', 'TableName: a')}»`,
    );
    expect(lossesOf(text, ['Old'])).toEqual([expect.stringContaining(MOVES)]);
  });

  test("can't be swapped", () => {
    expect(
      lossesOf(stackOf(queue('A', '«a|b»'), queue('B', '«b|a»'))).filter((loss) => loss.includes(MOVES)),
    ).toHaveLength(2);
  });

  test("can't be used twice, however it is spelt", () => {
    expect(lossesOf(stackOf(added(queue('New', "!Join ['', [jo, bs]]")), queue('Old')))).toEqual([TWICE]);
    expect(lossesOf(stackOf(queue('Kept', 'x'), added(queue('Old') + queue('New'))))).toEqual([TWICE]);
    expect(lossesOf(stackOf(queue('Old'), added(queue('New', 'jobs', ', Condition: IsA'))))).toEqual([TWICE]);
  });

  test('can be allowed for the resource that takes it', () => {
    expect(lossesOf(stackOf(queue('«Old|New»')), ['Old', 'New.QueueName'])).toEqual([]);
  });

  test('gets a warning where it clashes only under some conditions', () => {
    const warning = TWICE.replace('will', 'may');
    expect(
      warningsFor(stackOf(queue('Old', 'jobs', ', Condition: IsA'), added(queue('New', 'jobs', ', Condition: Other')))),
    ).toEqual([warning]);
    expect(warningsFor(stackOf(queue('Old', '!If [IsA, jobs, other]'), added(queue('New'))))).toEqual([warning]);
  });

  test('gets a warning if it stays with a resource whose replacement is allowed', () => {
    const table = (name: string) =>
      stackOf(resource('R', 'DynamoDB::Table', `TableName: ${name}, KeySchema: [{AttributeName: «a|b»}]`));
    expect(warningsFor(table('t'), ['R'])).toEqual([
      'R keeps the TableName t, so its replacement will fail; give it another name, or none',
    ]);
    expect(warningsFor(table('«t|u»'), ['R'])).toEqual([]);
  });

  test.each([
    ['names that AWS generates', resource('Old', 'SQS::Queue', '') + added(resource('New', 'SQS::Queue', ''))],
    ['another type', queue('Old') + added(resource('New', 'SNS::Topic', 'TopicName: jobs'))],
    [
      'another scope',
      resource('Old', 'Lambda::Alias', 'Name: a, FunctionName: f') +
        added(resource('New', 'Lambda::Alias', 'Name: a, FunctionName: g')),
    ],
    [
      'the opposite condition',
      queue('Old', 'jobs', ', Condition: IsA') + added(queue('New', 'jobs', ', Condition: NotA')),
    ],
    [
      'another value of one parameter',
      queue('Old', 'jobs', ', Condition: IsA') + added(queue('New', 'jobs', ', Condition: IsB')),
    ],
    [
      'what the earlier template has too',
      queue('Old', 'jobs', ', Condition: IsA') + queue('New', 'jobs', ', Condition: Other'),
    ],
  ])('does not clash with %s', (_, resources) => expect(warningsFor(stackOf(resources))).toEqual([]));
});

describe('among nested stacks', () => {
  test('a name that moves into a new one is found', () => {
    const templateFile = fileWith(stackOf(queue('Old')));
    const { stack, included } = include({ templateFile });
    included.removeResource('Old');
    new sqs.CfnQueue(new cdk.NestedStack(stack, 'Child'), 'New', { queueName: 'jobs' });
    expect(withoutPlaces(failureOf(() => assertNoReplacements(stack, templateFile, { allow: ['Old'] })))).toEqual([
      expect.stringMatching(
        /^Child\w+\/New will fail to deploy, because it has the QueueName jobs, which Old has until/,
      ),
    ]);
  });

  test('one that goes may have nested itself', () => {
    const parent = stackOf(resource('Child', 'CloudFormation::Stack', 'TemplateURL: parent.yaml'));
    const file = join(folderWith({ 'parent.yaml': parent }), 'parent.yaml');
    expect([...assertNoReplacements(include(stackOf(queue('New'))).stack, file, { allow: ['Child'] })]).toEqual([]);
  });

  test('a name that moves out of one that goes is found', () => {
    const folder = folderWith({
      'parent.yaml': stackOf(
        resource('Child', 'CloudFormation::Stack', 'TemplateURL: child.yaml, Parameters: {P: jobs}'),
      ),
      'child.yaml': stackOf(queue('Old', '!Ref P')),
    });
    const { stack } = include(stackOf(queue('New')));
    expect(
      withoutPlaces(failureOf(() => assertNoReplacements(stack, join(folder, 'parent.yaml'), { allow: ['Child'] }))),
    ).toEqual([`New will fail to deploy, because it has the QueueName jobs, which Child/Old ${MOVES}`]);
  });
});
