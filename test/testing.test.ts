import * as cdk from 'aws-cdk-lib';
import { Annotations, Capture, Match, Template } from 'aws-cdk-lib/assertions';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { assertNoReplacements, assertUnchanged, loadTemplate } from '../lib/testing';
import { codes, fileWith, fixture, include, newApp, one, SHOP, thrownBy } from './support/harness';

const withBookkeeping = () =>
  new cdk.Stack(newApp({ analyticsReporting: true, context: { 'aws:cdk:enable-path-metadata': true } }), 'Stack');

function failureOf(assertion: () => void) {
  try {
    assertion();
  } catch (error: any) {
    return error.message
      .replace(/\S*[\\/](\w+\.yaml)/g, '$1')
      .split('\n')
      .slice(1)
      .map((line: string) => line.trim());
  }
  return [];
}

describe.each([
  ['a file', () => loadTemplate(SHOP)],
  ['an included stack', () => Template.fromStack(include({ templateFile: SHOP }).stack)],
])("the CDK's assertions on %s", (_, load) => {
  test('resources', () => {
    const template = load();
    template.resourceCountIs('AWS::SQS::Queue', 2);
    template.resourcePropertiesCountIs('AWS::SQS::Queue', { DelaySeconds: '5' }, 1);
    template.hasResource('AWS::S3::Bucket', { DeletionPolicy: 'Retain' });
    template.allResourcesProperties('AWS::SQS::Queue', { FifoQueue: Match.absent() });
    expect(Object.keys(template.findResources('AWS::SNS::Topic'))).toEqual(['Alerts']);
    expect(() => template.hasResourceProperties('AWS::SQS::Queue', { DelaySeconds: 5 })).toThrow('DelaySeconds');
  });

  test('the other sections, and the whole', () => {
    const template = load();
    template.hasOutput('OrdersUrl', { Value: { Ref: 'Orders' } });
    template.hasMapping('Stages', { live: { Timeout: 120 } });
    template.hasCondition('IsLive', { 'Fn::Equals': [Match.anyValue(), 'live'] });
    template.hasParameter('Stage', { Default: 'test' });
    template.templateMatches({ AWSTemplateFormatVersion: '2010-09-09' });
    expect(template.toJSON()).toEqual(include({ templateFile: SHOP }).expected);
  });

  test('matchers and captures', () => {
    const status = new Capture();
    load().hasResourceProperties('AWS::S3::Bucket', {
      BucketName: Match.objectEquals({ 'Fn::Sub': Match.stringLikeRegexp('^shop-') }),
      Tags: Match.arrayWith([Match.objectLike({ Key: 'app', Value: Match.not(Match.exact('other')) })]),
      VersioningConfiguration: { Status: status },
    });
    expect(status.asString()).toBe('Enabled');
  });
});

test('Annotations finds the warnings of an included stack', () => {
  const annotations = Annotations.fromStack(include(one('AWS::SQS::Queue', '{FifoQueue: perhaps}')).stack);
  annotations.hasNoError('*', Match.anyValue());
  expect(annotations.findWarning('*', Match.stringLikeRegexp('WRONG_TYPE'))).toHaveLength(1);
});

test("loadTemplate takes SAM's cycles, and refuses what is no template", () => {
  expect(Object.keys(loadTemplate(fixture('cases/sam-cycle/template.yaml')).toJSON().Resources)).toEqual([
    'Front',
    'Worker',
  ]);
  expect(codes(thrownBy(() => loadTemplate(fileWith('[]'))).diagnostics)).toEqual(['NOT_A_TEMPLATE']);
});

describe('assertUnchanged', () => {
  const edited = () => {
    const { stack, resource } = include({ templateFile: SHOP }, {}, withBookkeeping());
    resource('Orders').delaySeconds = 6;
    resource('Bucket').versioningConfiguration = undefined;
    resource('Bucket').tagsRaw.unshift({ key: 'k', value: 'v' });
    resource('Alerts').topicName = 'alerts';
    return stack;
  };

  test("ignores the CDK's bookkeeping", () => {
    expect(
      failureOf(() => assertUnchanged(include({ templateFile: SHOP }, {}, withBookkeeping()).stack, SHOP)),
    ).toEqual([]);
  });

  test('sees an edit made after an earlier synthesis', () => {
    const { stack, resource } = include({ templateFile: SHOP });
    assertUnchanged(stack, SHOP);
    resource('Orders').delaySeconds = 6;
    expect(failureOf(() => assertUnchanged(stack, SHOP))).toHaveLength(1);
  });

  test('lists each difference with its line', () => {
    expect(failureOf(() => assertUnchanged(edited(), SHOP))).toEqual([
      'shop.yaml:39:7 /Resources/Bucket/Properties/VersioningConfiguration: removed {"Status":"Enabled"}',
      'shop.yaml:47:11 /Resources/Bucket/Properties/Tags/0: added {"Key":"k","Value":"v"}',
      'shop.yaml:53:7 /Resources/Orders/Properties/DelaySeconds: "5" became 6',
      'shop.yaml:82:3 /Resources/Alerts/Properties: added {"TopicName":"alerts"}',
    ]);
  });

  test('lets the allowed paths differ, and no others', () => {
    const allow = ['/Resources/Bucket', 'Resources.*.Properties.TopicName', 'Resources/Orders/Properties/Delay'];
    expect(failureOf(() => assertUnchanged(edited(), SHOP, { allow }))).toEqual([
      expect.stringContaining('DelaySeconds'),
    ]);
  });
});

describe('assertNoReplacements', () => {
  type Edit = (shop: ReturnType<typeof include>) => unknown;
  test.each<[string, Edit, string[]]>([
    [
      'an update in place',
      ({ resource, stack }) => [(resource('Orders').delaySeconds = 6), new sqs.Queue(stack, 'New')],
      [],
    ],
    [
      'a new name',
      ({ resource }) => (resource('Bucket').bucketName = 'new'),
      ['shop.yaml:38:7 Bucket (AWS::S3::Bucket) will be replaced, because BucketName changes'],
    ],
    [
      'a removal',
      ({ included }) => included.removeResource('Alerts'),
      ['shop.yaml:82:3 Alerts (AWS::SNS::Topic) will be deleted'],
    ],
    [
      'a new logical ID',
      ({ resource }) => resource('Bucket').overrideLogicalId('Other'),
      ['shop.yaml:33:3 Bucket (AWS::S3::Bucket) will be removed from the stack, though retained'],
    ],
    [
      'an L2 that lacks the name',
      ({ included, stack }) => included.replaceResource('Bucket', new s3.Bucket(stack, 'Files')),
      [expect.stringContaining('because BucketName changes')],
    ],
    [
      'a changed condition',
      ({ included }) => (included.getCondition('IsLive').expression = cdk.Fn.conditionEquals(1, 2)),
      ['shop.yaml:84:5 Alerts (AWS::SNS::Topic) may be deleted, because its Condition changes'],
    ],
  ])('%s', (_, edit, lines) => {
    const shop = include({ templateFile: SHOP }, {}, withBookkeeping());
    edit(shop);
    expect(failureOf(() => assertNoReplacements(shop.stack, SHOP))).toEqual(lines);
  });

  test('follows a mapping into a name, and a replaced resource into an Fn::Sub', () => {
    const templateFile = fileWith(
      `Mappings: {M: {a: {name: x, other: z}}}\n${one('AWS::S3::Bucket', '{BucketName: !FindInMap [M, a, name]}', "  Q: {Type: 'AWS::SQS::Queue', Properties: {QueueName: !Sub '${R}'}}")}`,
    );
    const lossesAfter = (key: string) => {
      const { included, stack } = include({ templateFile });
      included.getMapping('M').setValue('a', key, 'new');
      return failureOf(() => assertNoReplacements(stack, templateFile));
    };
    expect(lossesAfter('other')).toEqual([]);
    expect(lossesAfter('name')).toEqual([
      expect.stringMatching(/ R .* may be replaced, because BucketName depends/),
      expect.stringMatching(/ Q .* may be replaced, because QueueName depends/),
    ]);
  });

  test('sees through loops', () => {
    const templateFile = fixture('loops.yaml');
    const { stack, resource } = include({ templateFile, expandLoops: true });
    resource('QueueSlowL').queueName = 'new';
    expect(failureOf(() => assertNoReplacements(stack, templateFile))).toEqual([
      expect.stringContaining('QueueSlowL (AWS::SQS::Queue) will be replaced'),
    ]);
  });

  test('says what to install where the optional peer is missing', () => {
    jest.doMock('@aws-cdk/cloudformation-diff', () => {
      throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
    });
    expect(() => assertNoReplacements(include({ templateFile: SHOP }).stack, SHOP)).toThrow(
      'npm install --save-dev @aws-cdk/cloudformation-diff',
    );
    jest.dontMock('@aws-cdk/cloudformation-diff');
  });
});
