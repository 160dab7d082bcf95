import { Annotations, Capture, Match, Template } from 'aws-cdk-lib/assertions';
import { assertUnchanged, loadTemplate } from '../../lib/testing';
import { failureOf, withBookkeeping } from '../support/assertions';
import { bareStack, codes, fileWith, fixture, include, one, SHOP, thrownBy } from '../support/harness';

describe.each([
  ['a file', () => loadTemplate(SHOP)],
  // An app under jest has none of the CLI's defaults, and `Template` would show what they add.
  ['an included stack', () => Template.fromStack(include({ templateFile: SHOP }, {}, bareStack()).stack)],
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
