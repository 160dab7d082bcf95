import { IncludeAssertions } from '../../lib';
import { assertUnchanged } from '../../lib/testing';
import { failureOf, withBookkeeping } from '../support/assertions';
import { fileWith, include, one } from '../support/harness';

const withValue = (value: string) =>
  one('Custom::Thing', `{ServiceToken: t, V: ${value}}`, "  Q: {Type: 'AWS::SQS::Queue'}");

const differencesOf = (before: string, after: string, allow?: string[]) =>
  failureOf(() => assertUnchanged(include(withValue(after)).stack, fileWith(withValue(before)), { allow })).map(
    (line: string) => line.replace(/^\S+ \/Resources\/R\/Properties\//, ''),
  );

describe('assertUnchanged', () => {
  test.each([
    ['one changed item', '[a, b, c]', '[a, x, c]', ['V/1: "b" became "x"']],
    ['an inserted item, and not those after it', '[a, b, c]', '[a, x, b, c]', ['V/1: added "x"']],
    ['a removed item, and not those after it', '[a, b, c]', '[a, c]', ['V/1: removed "b"']],
    ['an item that is repeated', '[a]', '[a, a]', ['V/1: added "a"']],
    ['another function as one change', '!Ref Q', '!Sub x', ['V: {"Ref":"Q"} became {"Fn::Sub":"x"}']],
    ['nothing for the other spelling of Fn::GetAtt', '{Fn::GetAtt: Q.Arn}', '{Fn::GetAtt: [Q, Arn]}', []],
    [
      'another attribute',
      '{Fn::GetAtt: [Q, Arn]}',
      '{Fn::GetAtt: [Q, QueueUrl]}',
      ['V/Fn::GetAtt/1: "Arn" became "QueueUrl"'],
    ],
  ])('reports %s', (_, before, after, lines) => expect(differencesOf(before, after)).toEqual(lines));

  test('shows long texts where they part', () => {
    const [before, after] = ['OLD', 'NEW'].map((word) => 'a'.repeat(300) + word + 'z'.repeat(300));
    expect(differencesOf(before, after)).toEqual([
      expect.stringMatching(/^V: \.{3}a+OLDz+\.{3} became \.{3}a+NEWz+\.{3}$/),
    ]);
  });

  test('allows one item of a new list, and reports the other', () => {
    expect(differencesOf('{}', '{L: [a, b]}', ['/Resources/R/Properties/V/L/0'])).toEqual(['V/L/1: added "b"']);
  });

  test.each([
    ['a Metadata that is null', one('AWS::SQS::Queue', '{}', '    Metadata:\n')],
    ['keys that JavaScript treats specially', withValue("{__proto__: a, '2': b, '1': c}")],
  ])('passes an untouched template with %s', (_, text) => {
    const templateFile = fileWith(text);
    const { stack } = include({ templateFile }, {}, withBookkeeping());
    expect(failureOf(() => assertUnchanged(stack, templateFile))).toEqual([]);
  });
});

describe('IncludeAssertions', () => {
  const TEXT = one('AWS::SQS::Queue', '{QueueName: a}', '    DeletionPolicy: Retain\n');

  test('sees an edit that follows its making, and takes what to allow', () => {
    const file = fileWith(TEXT);
    const { stack, resource } = include(TEXT);
    const assertions = IncludeAssertions.fromStack(stack);
    assertions.assertUnchanged(file);
    resource('R').queueName = 'b';
    expect(() => assertions.assertUnchanged(file)).toThrow('QueueName: "a" became "b"');
    expect(() => assertions.assertNoReplacements(file)).toThrow('will be replaced, because QueueName changes');
    assertions.assertUnchanged(file, { allow: ['/Resources/R/Properties/QueueName'] });
    expect(assertions.assertNoReplacements(file, { allow: ['R'] })).toEqual([]);
  });

  test('returns warnings in a plain list', () => {
    const { stack } = include(TEXT.replace('Retain', 'Delete'));
    const warnings = IncludeAssertions.fromStack(stack).assertNoReplacements(fileWith(TEXT));
    expect(warnings).toEqual([expect.stringContaining('weakened from Retain to Delete')]);
    expect('then' in warnings).toBe(false);
  });

  test('loads a template', () => {
    expect(IncludeAssertions.loadTemplate(fileWith(TEXT)).toJSON()).toEqual(include(TEXT).expected);
  });
});
