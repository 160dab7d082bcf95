import { readFileSync } from 'node:fs';
import * as YAML from 'yaml';
import { brief, errorsOf, include, one, readIndependently, SHOP } from '../support/harness';

const shop = readFileSync(SHOP, 'utf8').replace('a small shop', `it's a "café" 😀 \\ here`);
const STAGES = ['Original', 'Processed'];

const asYaml = (TemplateBody: string, defaultStringType: YAML.Scalar.Type) =>
  YAML.stringify(
    { StagesAvailable: STAGES, TemplateBody },
    { defaultStringType, defaultKeyType: 'PLAIN', lineWidth: 30 },
  );
const inAscii = (text: string) =>
  text.replace(/[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** How each form prints the text of a template. */
const FORMS = Object.entries<(body: string) => string>({
  json: (TemplateBody) => JSON.stringify({ TemplateBody, StagesAvailable: STAGES }, undefined, 4),
  'json in ASCII, of a file with CRLF': (body) =>
    inAscii(JSON.stringify({ TemplateBody: body.replaceAll('\n', '\r\n') })),
  'json with --query': (body) => `${JSON.stringify(body)}\n`,
  'yaml in double quotes': (body) => asYaml(body, 'QUOTE_DOUBLE'),
  'yaml in single quotes': (body) => asYaml(body, 'QUOTE_SINGLE'),
  'yaml in a block': (body) => asYaml(body, 'BLOCK_LITERAL'),
  'yaml in a folded block': (body) => asYaml(body, 'BLOCK_FOLDED'),
  'yaml-stream': (TemplateBody) => YAML.stringify([{ StagesAvailable: STAGES, TemplateBody }]),
  text: (body) => `${body}\n${STAGES.map((stage) => `STAGESAVAILABLE\t${stage}\n`).join('')}`,
});

describe.each(FORMS)('a YAML template as %s', (_, print) => {
  test('is read', () => {
    const { output, included } = include(print(shop));
    expect([output(), included.diagnostics]).toEqual([readIndependently(shop), []]);
  });

  test('has its faults placed in the file', () => {
    const text = print(`# it's "é" 😀 \\\n\n${one('Custom::A', '{V: !Ref Absent,   W: !Ref Gone}')}`);
    const marked = errorsOf(text).map(({ line, column }) => text.split('\n')[line - 1].slice(column - 1, column + 3));
    expect(marked).toEqual(['Abse', 'Gone']);
  });

  test('gains no line break', () => {
    expect(include(print('Resources: {}\nDescription: |\n  a')).output().Description).toBe('a');
  });
});

describe('a JSON template', () => {
  const ordered = (value: string) => `!!omap
- Resources: !!omap
  - R: !!omap
    - Type: Custom::A
    - Properties: !!omap
      - Empty: !!omap []
      - Items:
        - !!omap
          - Ref: ${value}
`;
  const template = {
    Resources: { R: { Type: 'Custom::A', Properties: { Empty: {}, Items: [{ Ref: 'AWS::Region' }] } } },
  };

  test.each([
    ['json', JSON.stringify({ TemplateBody: template, StagesAvailable: STAGES })],
    ['yaml', YAML.stringify({ StagesAvailable: STAGES, TemplateBody: template })],
    ['yaml with ordered maps', `StagesAvailable:\n- Original\nTemplateBody: ${ordered('AWS::Region')}`],
    ['yaml with --query', ordered('AWS::Region')],
  ])('is read as %s', (_, text) => {
    const { output, included } = include(text);
    expect([output(), included.diagnostics]).toEqual([template, []]);
  });

  test('has a fault placed among ordered maps', () => {
    expect(brief(errorsOf(`TemplateBody: ${ordered('Absent')}`))).toEqual(['UNKNOWN_REF 9:18']);
  });

  test.each([
    'STAGESAVAILABLE\tOriginal\nTEMPLATEBODY\t2010-09-09\nJOBS\tAWS::SQS::Queue\n',
    '-----------------\n|  GetTemplate  |\n+---------------+\n',
  ])('is refused as %j, with the way out', (text) => {
    expect(errorsOf(text)).toMatchObject([
      { code: 'NOT_A_TEMPLATE', message: expect.stringContaining('--output json') },
    ]);
  });
});
