import { App, CfnOutput, CfnParameter, Fn, Stack } from 'aws-cdk-lib';
import { CfnQueue } from 'aws-cdk-lib/aws-sqs';
import * as fc from 'fast-check';
import { lines, sub, subWith } from '../../lib/eject/helpers/cfn-text';
import { bodyOf, ejected } from '../support/eject';
import { newApp, newStack, one, synth } from '../support/harness';

const PIECES = [
  '\n',
  '\n',
  '\r',
  ' ',
  '  ',
  '\t',
  '`',
  '\\',
  '$',
  '{',
  '}',
  '${',
  '${!',
  "'",
  '"',
  'a',
  '*/',
  '//',
  '@ts-ignore',
  '\0',
  '\u2028',
  '\u202e',
  '\ud800',
  '😀',
  '\ue0020\ue003',
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(''));
const sample = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { seed: 7, numRuns: 400 });

test('any text stays that text, as a value, as a key and around a reference', () => {
  const outsideSub = (text: string) => text.replaceAll('${', '${!');
  const Properties = {
    Values: sample(texts),
    Keys: Object.fromEntries(sample(texts).map((key) => [key, 1])),
    Subs: sample(fc.tuple(texts, texts)).map((sides) => ({ 'Fn::Sub': sides.map(outsideSub).join('}${Name}') })),
  };
  const template = { Parameters: { Name: { Type: 'String' } }, Resources: { R: { Type: 'Custom::Text', Properties } } };
  const { output, code } = ejected(JSON.stringify(template));
  expect(output()).toEqual(template);
  expect(code).toContain("new cdk.CfnResource(this, 'R'");
  // What an editor does on saving changes nothing.
  expect(code).not.toMatch(/[ \t]$|[^\n\t -~😀\ue002\ue003]|^\s*\/\/ *@ts-/mu);
});

test('a script is a block that reads as the script does', () => {
  const source = one(
    'Custom::A',
    '\n      Script: !Sub |\n        #!/bin/sh\n\n        if true; then\n          echo ${AWS::Region} ${!HOME}\n        fi\n',
  );
  expect(bodyOf(ejected(source).code)).toContain(
    'Script: sub`\n      #!/bin/sh\n\n      if true; then\n        echo ${cdk.Aws.REGION} \\${HOME}\n      fi\n    `,',
  );
});

describe('comments', () => {
  test('go where they belong', () => {
    const { code } = ejected(`# At the top
Parameters:
  # Of a section's first
  Name: {Type: String} # Beside it
#########
#  Queues  #
#########
Resources:
  Jobs:
    Type: AWS::SQS::Queue # Of the type
    # Of the policy
    DeletionPolicy: Retain
    Properties:
      DelaySeconds: 5 # Seconds
      Tags:
        # Of an item
        - {Key: a, Value: b}
      # FifoQueue: true
      #   indented: too

  # Of the next
  News: {Type: AWS::SNS::Topic}
`);
    expect(code).toMatch(/^\/\/ At the top\n\nimport/);
    expect(bodyOf(code)).toBe(`// Of a section's first
// Beside it
new cdk.CfnParameter(this, 'Name', { type: 'String' });

// Queues
// Of the type
const jobs = new sqs.CfnQueue(this, 'Jobs', {
  // Seconds
  delaySeconds: 5,
  tags: [
    // Of an item
    { key: 'a', value: 'b' },
  ],
});
// Of the policy
jobs.cfnOptions.deletionPolicy = cdk.CfnDeletionPolicy.RETAIN;
// FifoQueue: true
//   indented: too

// Of the next
new sns.CfnTopic(this, 'News');`);
  });

  test('stay text', () => {
    const { code } = ejected(
      `#/ <reference path="x" />\n# @ts-nocheck\n${one('AWS::SQS::Queue', '{} # a\u2028throw 1 */ @internal')}`,
    );
    expect(code).toMatch(/^\/\/ \/ <reference path="x" \/>\n\/\/ \\@ts-nocheck\n/);
    expect(code).toContain('// a throw 1 *\\/ \\@internal\n');
  });

  test("beside a script's header are kept", () => {
    expect(ejected(one('Custom::A', '\n      A: | # Runs once\n        a\n')).code).toContain(
      "// Runs once\n        A: 'a\\n'",
    );
  });

  test('in a script or in quotes are no comments', () => {
    expect(
      ejected(one('Custom::A', '\n      A: "a # b"\n      B: |\n        #!/bin/sh\n        # c\n')).code,
    ).not.toContain('//');
  });
});

describe('the helpers, in code that their owner has changed', () => {
  const valueOf = (make: (stack: Stack, app: App) => string) => {
    const app = newApp();
    const stack = newStack(app);
    new CfnOutput(stack, 'Value', { value: make(stack, app) });
    return synth(stack).Outputs.Value.Value;
  };

  test('plain text in a sub stays text', () => {
    expect(valueOf(() => sub`${'${a}'}-${5}`)).toEqual({ 'Fn::Sub': '${!a}-5' });
  });

  test('a function, a name that a variable hides, and a value of another stack become variables', () => {
    const value = valueOf((stack, app) => {
      const [name, far] = [new CfnParameter(stack, 'Name'), new CfnQueue(newStack(app, 'Far'), 'Jobs')];
      return subWith({ Name: 'own' })`\${Name} ${name.valueAsString} ${Fn.base64('a')} ${far.attrArn}`;
    });
    expect(value).toEqual({
      'Fn::Sub': [
        '${Name} ${Value_0} ${Value_1} ${Value_2}',
        { Name: 'own', Value_0: { Ref: 'Name' }, Value_1: { 'Fn::Base64': 'a' }, Value_2: expect.any(Object) },
      ],
    });
  });

  test('a block may be indented in any way', () => {
    expect(lines`
            a ${'b'}
              c
  `).toBe('a b\n  c\n');
  });
});
