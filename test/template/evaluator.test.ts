import { asPattern, Evaluator, Unknown } from '../../lib/template/model/evaluator';
import { readIndependently } from '../support/harness';

const MAPPINGS: Record<string, unknown> = {
  Sizes: { live: { count: 3, zones: ['a', 'b'] } },
  Circle: { a: { b: { 'Fn::FindInMap': ['Circle', 'a', 'b'] } } },
  Open: { live: { count: 3, 'Fn::Transform': { Name: 'AWS::Include' } } },
};
const evaluator = new Evaluator((name) => MAPPINGS[name], new Map([['Stage', 'live']]));
const read = (text: string) => readIndependently(`value: ${text}`).value;

test.each([
  ["!Sub '${Stage}-${Jobs.Arn}'", "!Join ['-', [live, !GetAtt [Jobs, Arn]]]", 'yes'],
  ['!FindInMap [Sizes, !Ref Stage, count]', "'3'", 'yes'],
  ['!FindInMap [Sizes, test, count, {DefaultValue: 1}]', '1', 'yes'],
  ["!Select [1, !Split [',', !Join [',', !FindInMap [Sizes, live, zones]]]]", 'b', 'yes'],
  ["!Sub '${!Stage}'", "'${Stage}'", 'yes'],
  ['!Ref Stage', 'test', 'no'],
  ['!Ref Other', 'test', 'unknown'],
  ['!FindInMap [Open, live, count]', '3', 'unknown'],
  ['!FindInMap [Circle, a, b]', 'a', 'unknown'],
  ['!If [Live, a, b]', 'a', 'unknown'],
  [
    "!Join ['-', [a, !If [Live, b, !Ref AWS::NoValue]]]",
    "!Join ['', [a-, !If [Live, b, !Ref AWS::NoValue]]]",
    'unknown',
  ],
])('whether %s is the same as %s: %s', (left, right, answer) => {
  expect(evaluator.areSame(read(left), read(right))).toBe(answer);
});

test.each([
  [
    "!Split [',', !Sub '${Other}']",
    "the parameter 'Other' is known only at deployment; give it a plain value in 'parameters'",
  ],
  ['[a, !Ref AWS::Region]', "the parameter 'AWS::Region' is known only at deployment"],
  ['!FindInMap [Sizes, test, count]', "the mapping 'Sizes' has no 'test.count'"],
  ['!FindInMap [Open, live, other, {DefaultValue: 1}]', "its Fn::FindInMap can't be worked out before deployment"],
  ['!GetAtt Jobs.Arn', "its Fn::GetAtt can't be worked out before deployment"],
  ['!Select [2, [a]]', "its Fn::Select can't be worked out before deployment"],
  ['{a: b}', 'its collection is known only at deployment'],
])('%s is not known, because %s', (value, reason) => {
  expect(evaluator.known(read(value))).toEqual(new Unknown(reason));
});

test('a pattern has a placeholder for each reference', () => {
  expect(asPattern(read("!Join ['-', [!Ref A, !GetAtt B.Arn, !Base64 c]]"))).toBe('${A}-${B.Arn}-{"Fn::Base64":"c"}');
});
