import * as cdk from 'aws-cdk-lib';
import { codes, IF_LIVE, include, one } from '../support/harness';

const NO_VALUE = { Ref: 'AWS::NoValue' };
const tag = (Key: string, Value: string) => ({ Key, Value });
const ifLive = (...branches: unknown[]) => ({ 'Fn::If': ['Live', ...branches] });

describe('a tag that a condition chooses', () => {
  const SOMETIMES = '!If [Live, {Key: a, Value: written}, !Ref AWS::NoValue]';

  test.each<[string, string, number, unknown[]]>([
    [
      'leaves its choice for a stronger one',
      '!If [Live, {Key: a, Value: written}, {Key: b, Value: other}]',
      100,
      [ifLive(NO_VALUE, tag('b', 'other')), tag('a', 'new')],
    ],
    ['takes a weaker one only where it is absent', SOMETIMES, 10, [ifLive(tag('a', 'written'), tag('a', 'new'))]],
    [
      'takes no weaker one if another item may have the key',
      `${SOMETIMES}, !If [Live, !Ref AWS::NoValue, {Key: a, Value: other}]`,
      10,
      [ifLive(tag('a', 'written'), NO_VALUE), ifLive(NO_VALUE, tag('a', 'other'))],
    ],
  ])('%s', (_, items, priority, tags) => {
    const { stack, output } = include(IF_LIVE + one('AWS::SQS::Queue', `{Tags: [${items}]}`));
    cdk.Tags.of(stack).add('a', 'new', { priority });
    expect(output().Resources.R.Properties.Tags).toEqual(tags);
  });

  test.each([
    ['a', ['ASPECT_NOT_APPLIED']],
    ['b', []],
  ])('in a loop that stays makes removing %s give the warnings %j', (key, warnings) => {
    const loop = `Fn::ForEach::L: [N, [x], {'Q\${N}': {Type: 'AWS::SQS::Queue', Properties: {Tags: [${SOMETIMES}]}}}]`;
    const { stack, included, output, expected } = include(
      `Transform: AWS::LanguageExtensions\n${IF_LIVE}Resources:\n  ${loop}`,
    );
    cdk.Tags.of(stack).remove(key);
    expect(output()).toEqual(expected);
    expect(codes(included.diagnostics)).toEqual(warnings);
  });
});

describe('an override', () => {
  const thing = (value: string) => include(IF_LIVE + one('Custom::Thing', `{ServiceToken: t, V: ${value}}`));

  test('that names another function takes the place of the written one', () => {
    const { resource, output } = thing('!Ref AWS::Region');
    resource('R').addPropertyOverride('V.Fn::Sub', 'a');
    expect(output().Resources.R.Properties.V).toEqual({ 'Fn::Sub': 'a' });
  });

  test('that deletes in a function which is not there changes nothing', () => {
    const { resource, output, expected } = thing('!Ref AWS::Region');
    resource('R').addPropertyDeletionOverride('V.Fn::If.1');
    expect(output()).toEqual(expected);
  });

  test('with a key where a branch has a list is an error', () => {
    const { resource, output } = thing('!If [Live, [a], {K: b}]');
    resource('R').addPropertyOverride('V.K', 'c');
    expect(output).toThrow('EDIT_NOT_APPLICABLE');
  });
});
