import { TagManager, Tags } from 'aws-cdk-lib';
import { codes, IF_LIVE, include, one, thrownBy } from '../support/harness';

const tag = (Key: string, Value: unknown) => ({ Key, Value });
const NO_VALUE = { Ref: 'AWS::NoValue' };
const add = (key: string, value: string) => (resource: any) => Tags.of(resource).add(key, value);
const weak = (key: string) => (resource: any) => Tags.of(resource).add(key, 'weak', { priority: 10 });
const remove = (key: string) => (resource: any) => Tags.of(resource).remove(key);

// The two classes have the CDK's two generations of tag manager.
describe.each([
  ['AWS::SQS::Queue', 'tagsRaw'],
  ['AWS::CloudWatch::Alarm', 'tags'],
])('%s', (type, field) => {
  const plain = '[{Key: z, Value: 1}, {Key: a, Value: !Ref AWS::Region}]';
  const [z, a] = [tag('z', 1), tag('a', { Ref: 'AWS::Region' })];
  test.each<[string, string, (resource: any) => unknown, unknown]>([
    ['a new tag goes last', plain, add('m', 'x'), [z, a, tag('m', 'x')]],
    ['a changed tag keeps its place', plain, add('z', 'x'), [tag('z', 'x'), a]],
    ['the same value changes nothing', plain, add('z', '1'), [z, a]],
    ['a tag is removed', plain, remove('z'), [a]],
    ['the last tag takes the list along', '[{Key: z, Value: 1}]', remove('z'), undefined],
    ['the field is assigned', plain, (resource) => (resource[field] = [{ key: 'n', value: 'x' }]), [tag('n', 'x')]],
    ['the field is edited in place', plain, (resource) => (resource[field][1].value = 'x'), [z, tag('a', 'x')]],
    [
      'the field and the manager together',
      plain,
      (resource) => resource[field].pop() && add('m', 'x')(resource),
      [z, tag('m', 'x')],
    ],
    [
      'a tag from the field is removed',
      plain,
      (resource) => resource[field].push({ key: 'n', value: 'x' }) && remove('n')(resource),
      [z, a],
    ],
    [
      'a tag from the field outranks a weak one',
      plain,
      (resource) => resource[field].push({ key: 'n', value: 'x' }) && weak('n')(resource),
      [z, a, tag('n', 'x')],
    ],
    [
      'a weak tag counts once the field has lost its key',
      plain,
      (resource) => resource[field].shift() && weak('z')(resource),
      [a, tag('z', 'weak')],
    ],
    [
      'a tag that the field has lost comes back',
      plain,
      (resource) => resource[field].shift() && add('z', '1')(resource),
      [a, tag('z', '1')],
    ],
    [
      'a key that is in the field twice counts once',
      plain,
      (resource) => resource[field].push({ key: 'z', value: 'x' }),
      [tag('z', 'x'), a],
    ],
    [
      'a weak tag fills in for a conditional one',
      '[!If [Live, {Key: z, Value: 1}, !Ref AWS::NoValue]]',
      weak('z'),
      [{ 'Fn::If': ['Live', z, tag('z', 'weak')] }],
    ],
    [
      'a new tag joins each branch',
      '!If [Live, [{Key: z, Value: 1}], !Ref AWS::NoValue]',
      add('m', 'x'),
      { 'Fn::If': ['Live', [z, tag('m', 'x')], [tag('m', 'x')]] },
    ],
    [
      'a tag of one branch joins the other',
      '!If [Live, [{Key: z, Value: x}], []]',
      add('z', 'x'),
      { 'Fn::If': ['Live', [tag('z', 'x')], [tag('z', 'x')]] },
    ],
    [
      'a tag is removed from a branch',
      '!If [Live, [{Key: z, Value: 1}], !Ref AWS::NoValue]',
      remove('z'),
      { 'Fn::If': ['Live', [], NO_VALUE] },
    ],
    [
      'a conditional item stays',
      '[!If [Live, {Key: z, Value: 1}, !Ref AWS::NoValue]]',
      add('m', 'x'),
      [{ 'Fn::If': ['Live', z, NO_VALUE] }, tag('m', 'x')],
    ],
    [
      'a conditional item gives way to its key',
      '[!If [Live, {Key: z, Value: 1}, !Ref AWS::NoValue]]',
      add('z', 'x'),
      [tag('z', 'x')],
    ],
    [
      'a computed key stays',
      '[{Key: !Ref AWS::Region, Value: 1}]',
      add('m', 'x'),
      [{ Key: { Ref: 'AWS::Region' }, Value: 1 }, tag('m', 'x')],
    ],
  ])('%s', (_, tags, edit, wanted) => {
    const { resource, output, expected } = include(one(type, `{Novel: 1, Tags: ${tags}}`, IF_LIVE));
    edit(resource('R'));
    expected.Resources.R.Properties.Tags = wanted;
    expect(output()).toEqual(expected);
  });

  test('the manager reports the field as it is now, with its own changes', () => {
    const resource = include(one(type, '{Tags: [{Key: z, Value: 1}, {Key: a, Value: 2}]}')).resource('R');
    const manager = TagManager.of(resource)!;
    expect(manager.tagValues()).toEqual({ z: '1', a: '2' });
    resource[field] = [{ key: 'n', value: 'x' }];
    manager.setTag('m', 'y');
    expect(manager.tagValues()).toEqual({ n: 'x', m: 'y' });
  });
});

test.each([
  ['AWS::SSM::Parameter', '{Tags: {z: 1}}', { Tags: { z: 1, m: 'x' } }],
  [
    'AWS::SSM::Parameter',
    '{Tags: !If [Live, {z: 1}, !Ref AWS::NoValue]}',
    { Tags: { 'Fn::If': ['Live', { z: 1, m: 'x' }, { m: 'x' }] } },
  ],
  ['AWS::Cognito::UserPool', '{UserPoolTags: {z: 1}}', { UserPoolTags: { z: 1, m: 'x' } }],
  ['AWS::EFS::FileSystem', '{}', { FileSystemTags: [tag('m', 'x')] }],
  [
    'AWS::AutoScaling::AutoScalingGroup',
    "{Tags: [{Key: z, Value: 1, PropagateAtLaunch: 'false'}]}",
    {
      Tags: [
        { ...tag('z', 1), PropagateAtLaunch: 'false' },
        { ...tag('m', 'x'), PropagateAtLaunch: true },
      ],
    },
  ],
])('%s with %s takes a tag in its own form', (type, properties, wanted) => {
  const { stack, output } = include(one(type, properties, IF_LIVE));
  Tags.of(stack).add('m', 'x');
  expect(output().Resources.R).toEqual({ Type: type, Properties: wanted });
});

test('tags that only deployment can know refuse a new one', () => {
  const { stack, output } = include(one('AWS::SQS::Queue', '{Tags: !ImportValue tags}'));
  Tags.of(stack).add('m', 'x');
  expect(codes(thrownBy(output).diagnostics)).toEqual(['EDIT_NOT_APPLICABLE']);
});
