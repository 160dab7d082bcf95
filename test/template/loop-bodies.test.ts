import { codes, errorsOf, include } from '../support/harness';

const HEAD =
  'Transform: AWS::LanguageExtensions\nParameters: {Names: {Type: CommaDelimitedList}}\n' +
  'Conditions: {IsA: !Equals [!Ref AWS::Region, a]}\n';
const loop = (body: string, identifier = 'N', items = '[A]') =>
  `${HEAD}Resources:\n  Fn::ForEach::L: [${identifier}, ${items}, {'R&{${identifier}}': {Type: 'Custom::Thing', ${body}}}]\n`;
const valued = (value: string) => `Properties: {ServiceToken: t, V: ${value}}`;
const expanded = (text: string) => include(text, { expandLoops: true }).output().Resources;

describe('an expanded loop', () => {
  test.each<[string, string, unknown]>([
    ['an Fn::Sub, beside another name', "!Sub '${N}-${AWS::Region}'", { 'Fn::Sub': 'A-${AWS::Region}' }],
    ["an Fn::Sub's variables", "!Sub ['${N}-${Own}', {Own: !Ref N}]", { 'Fn::Sub': ['A-${Own}', { Own: 'A' }] }],
    ['the condition and branches of an Fn::If', "!If ['Is${N}', !Ref N, b]", { 'Fn::If': ['IsA', 'A', 'b'] }],
    [
      'an inner loop that stays',
      "{Fn::ForEach::Inner: [M, !Ref Names, {'K${M}': !Ref N}]}",
      { 'Fn::ForEach::Inner': ['M', { Ref: 'Names' }, { 'K${M}': 'A' }] },
    ],
  ])('puts its item into %s', (_, value, filled) => {
    expect(expanded(loop(valued(value))).RA.Properties.V).toEqual(filled);
  });

  test('leaves out a Condition that is AWS::NoValue', () => {
    expect(expanded(loop(`Condition: !Ref AWS::NoValue, ${valued('a')}`)).RA).toEqual({
      Type: 'Custom::Thing',
      Properties: { ServiceToken: 't', V: 'a' },
    });
  });

  test('yields __proto__ as a key like any other', () => {
    const { V } = expanded(loop(valued("{Fn::ForEach::Keys: [K, [__proto__], {'${K}': v}]}"))).RA.Properties;
    expect(Object.entries(V)).toEqual([['__proto__', 'v']]);
  });

  const many = `[${Array.from({ length: 200 }, (_, index) => `i${index}`).join(', ')}]`;
  test.each([
    ["a parameter's name as its identifier", loop(valued('a'), 'Names'), 'INVALID_LOOP'],
    ['an item that completes the text of a token', loop(valued("'${${N}[TOKEN.1]}'"), 'N', '[Token]'), 'TOKEN_TEXT'],
    ['results of more than 10 MB', loop(valued('x'.repeat(60_000)), 'N', many), 'LIMIT_EXCEEDED'],
  ])('is refused for %s', (_, text, code) => expect(codes(errorsOf(text, { expandLoops: true }))).toEqual([code]));
});
