import { readFileSync } from 'node:fs';
import { CfnInclude as BuiltIn } from 'aws-cdk-lib/cloudformation-include';
import {
  codes,
  fileWith,
  fixture,
  include,
  newStack,
  one,
  readIndependently,
  SHOP,
  synth,
  thrownBy,
} from '../support/harness';

const RENAME = { preserveLogicalIds: false };
/** Writes each new ID as `<Name>`. */
const marked = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value).replace(
      /Include(?:Conditions|Mappings|Rules|Hooks|Outputs)?([A-Za-z]+?)[0-9A-F]{8}/g,
      '<$1>',
    ),
  );
const idsOf = (template: any) =>
  Object.entries<any>(template)
    .flatMap(([section, body]) => (section.endsWith('s') ? Object.keys(body).map((id) => `${section}/${id}`) : []))
    .sort();

test("the IDs are the built-in's", () => {
  const child = { templateFile: fixture('cases/nested-stack-tags/child.yaml'), ...RENAME };
  const text = readFileSync(SHOP, 'utf8').replace(
    '\nOutputs:',
    '  Inner: {Type: "AWS::CloudFormation::Stack", Properties: {TemplateURL: "https://a.example/b"}}\nRules: {Rule: {Assertions: []}}\nHooks: {Hook: {Type: Any}}\nOutputs:',
  );
  const props = { templateFile: fileWith(text), loadNestedStacks: { Inner: child }, ...RENAME };
  const builtIn = new BuiltIn(newStack(), 'Include', props);
  const ours = include(props);
  expect(idsOf(ours.output())).toEqual(idsOf(synth(builtIn.stack)));
  expect(idsOf(synth(ours.included.getNestedStack('Inner').stack))).toEqual(
    idsOf(synth(builtIn.getNestedStack('Inner').stack)),
  );
});

test('every place where a name occurs follows', () => {
  const templateFile = fixture('every-section.yaml');
  const names =
    /\b(Vpc|Zones|Size|Tagged|Images|IsLarge|IsSmall|Host|Service(?!['R])|BlueTask|Rollout|(?<!!)Jobs|(?<=^ {2})(?:Alias|Stage))\b|\b(Handler|Front)/gm;
  const expected = readIndependently(readFileSync(templateFile, 'utf8').replace(names, '<$&>'));
  const { output, included } = include({ templateFile, ...RENAME });
  expect(marked(output())).toEqual(expected);
  expect(included.diagnostics).toEqual([]);
});

describe('boot scripts', () => {
  const scriptAfter = (script: unknown) =>
    marked(
      include(one('AWS::EC2::Instance', JSON.stringify({ UserData: script })).replace('R:', 'Host:'), RENAME).output(),
    ).Resources['<Host>'].Properties.UserData;
  const join = (delimiter: string, ...parts: unknown[]) => ({ 'Fn::Join': [delimiter, parts] });

  test.each([
    'cfn-init -v --resource=<Host> --region x',
    'cfn-init.exe -s x -r "<Host>"',
    "cfn-get-metadata --stack x \\\n  --resource '<Host>'",
    'cfn-signal -e 0 ^\r\n --resource <Host> && cfn-init --resource <Host>',
    'cfn-signal -r Host https://handle',
    'cfn-signal --stack x -r Host --resource <Host>',
    'cfn-init --resource Hosts\necho --resource Host; rm -r Host',
    'path = Resources.<Host>.Metadata',
    join(' ', 'cfn-init', '--resource', '<Host>'),
    join('', 'cfn-init ', { Ref: 'AWS::Region' }, join('', ' --resource ', { 'Fn::Sub': '<Host> ${AWS::Region}' })),
    { 'Fn::Sub': ['cfn-init --resource ${Name}; cfn-signal --resource ${Name}', { Name: '<Host>' }] },
  ])('%j', (wanted) => {
    expect(scriptAfter(JSON.parse(JSON.stringify(wanted).replaceAll('<Host>', 'Host')))).toEqual(wanted);
  });

  test('a name that is split over pieces', () => {
    expect(scriptAfter(join('', 'cfn-init --resource Ho', 'st -v'))).toEqual(
      join('', 'cfn-init --resource <Host>', ' -v'),
    );
  });

  test('a script that code has edited', () => {
    const { resource, output } = include(one('AWS::EC2::Instance', '{UserData: cfn-init --resource R}'), RENAME);
    resource('R').userData += ' -v';
    expect(marked(output()).Resources['<R>'].Properties.UserData).toBe('cfn-init --resource <R> -v');
  });
});

test.each([
  [
    'a mapping with a computed name',
    'Mappings: {Meu: {a: {b: c}}, Other: {a: {b: c}}}\n' +
      one('Custom::A', "{V: !FindInMap [!Sub 'M${AWS::Region}', a, b]}"),
    ['Mappings/<Other>', 'Mappings/Meu', 'Resources/<R>'],
  ],
  [
    'what a snippet may name',
    'Parameters: {P: {Type: String}}\n' +
      one('Custom::A', "{Fn::Transform: {Name: 'AWS::Include', Parameters: {Location: 's3://a/b'}}}"),
    ['Parameters/P', 'Resources/<R>'],
  ],
  [
    'what a macro may name',
    'Transform: Macro\n' + one('Custom::A', '{}', 'Outputs: {O: {Value: 1}}'),
    ['Outputs/<O>', 'Resources/R'],
  ],
  [
    'a resource that a script names by a variable',
    one(
      'AWS::EC2::Instance',
      '{UserData: cfn-signal --resource $NAME}',
      '    CreationPolicy: {}\n  Q: {Type: "Custom::A"}',
    ),
    ['Resources/<Q>', 'Resources/R'],
  ],
  [
    'a resource whose hash is written out',
    'Transform: AWS::Serverless-2016-10-31\n' +
      one('AWS::Serverless::Api', '{StageName: a}', '  Q: {Type: "Custom::A", DependsOn: RDeployment0123456789}'),
    ['Resources/<Q>', 'Resources/R'],
  ],
])('%s keeps its ID, with a warning', (_, text, ids) => {
  const { output, included } = include(text, RENAME);
  expect(idsOf(marked(output()))).toEqual(ids);
  expect(codes(included.diagnostics)).toEqual(['ID_KEPT']);
});

test('names in a loop that stays follow, and those that it computes are kept', () => {
  const body =
    "{'Alarm${X}': {Type: 'Custom::A', DependsOn: Base, Properties: {V: !Sub '${Base}-${X}-${Queue${X}.Arn}', W: !Ref X}}}";
  const { output } = include(
    `Transform: AWS::LanguageExtensions\nResources:\n  Base: {Type: 'Custom::A'}\n  QueueA: {Type: 'Custom::A'}\n  Fn::ForEach::L: [X, [A], ${body}]`,
    RENAME,
  );
  expect(marked(output()).Resources).toEqual({
    '<Base>': { Type: 'Custom::A' },
    QueueA: { Type: 'Custom::A' },
    'Fn::ForEach::L': [
      'X',
      ['A'],
      {
        'Alarm${X}': {
          Type: 'Custom::A',
          DependsOn: '<Base>',
          Properties: { V: { 'Fn::Sub': '${<Base>}-${X}-${Queue${X}.Arn}' }, W: { Ref: 'X' } },
        },
      },
    ],
  });
});

test('a dehydrated resource is renamed like any other', () => {
  const { output } = include({ templateFile: SHOP, dehydratedResources: ['Alerts'], ...RENAME });
  expect(marked(output()).Resources['<Alerts>']).toEqual({
    Type: 'AWS::SNS::Topic',
    Condition: '<IsLive>',
    DependsOn: '<FailedOrders>',
  });
});

describe('two includes in one stack', () => {
  const two = (first: string, second: string, props = {}) => {
    const stack = newStack();
    return [first, second].map((text, index) =>
      include({ templateFile: fileWith(text, `file${index}.yaml`) }, props, stack, `I${index}`),
    )[1];
  };
  const declarations =
    'Parameters: {P: {Type: String}}\nConditions: {C: !Equals [!Ref P, a]}\nMappings: {M: {a: {b: c}}}\nRules: {U: {Assertions: []}}\n';

  test('a template is used twice, with its shared sections merged', () => {
    const text = readFileSync(SHOP, 'utf8');
    const { Resources, Metadata, Description, Parameters } = two(text, text, RENAME).output();
    expect(Object.keys(Resources)).toHaveLength(10);
    expect(Description).toBe('Orders, receipts and alerts for a small shop');
    expect(
      Metadata['AWS::CloudFormation::Interface'].ParameterGroups.flatMap((group: any) => group.Parameters),
    ).toEqual(Object.keys(Parameters));
  });

  test('identical declarations are emitted once', () => {
    const { output, expected } = two(
      `${declarations}Resources: {A: {Type: "Custom::A"}}`,
      `${declarations}Resources: {B: {Type: "Custom::A"}}`,
    );
    expected.Resources.A = { Type: 'Custom::A' };
    expect(output()).toEqual(expected);
  });

  test.each([
    ['a different parameter', 'Parameters: {P: {Type: String}}', 'Parameters: {P: {Type: Number}}'],
    ['the same resource', 'Resources: {A: {Type: "Custom::A"}}', 'Resources: {A: {Type: "Custom::A"}}'],
    ['a parameter and a resource', 'Parameters: {A: {Type: String}}', 'Resources: {A: {Type: "Custom::A"}}'],
  ])('%s is an error that names both files', (_, first, second) => {
    expect(thrownBy(two(first, second).output).message).toMatch(
      /file1\.yaml:1:\d+ INCLUDE_CONFLICT: .*file0\.yaml:1:\d+.*preserveLogicalIds: false/,
    );
  });

  test('an edit to one of two identical declarations is not lost', () => {
    const { included, output } = two(declarations, declarations);
    included.getParameter('P').default = 'x';
    expect(codes(thrownBy(output).diagnostics)).toEqual(['INCLUDE_CONFLICT']);
  });

  test('transforms keep their order, and the first of two metadata values stays', () => {
    const { output, included } = two(
      'Transform: [B, C]\nMetadata: {a: 1, b: 1}\nDescription: one',
      'Transform: [A, B, D]\nMetadata: {a: 2, c: 2}\nDescription: two',
    );
    expect(output()).toEqual({
      Transform: ['A', 'B', 'C', 'D'],
      Metadata: { a: 1, b: 1, c: 2 },
      Description: 'one\ntwo',
    });
    expect(codes(included.diagnostics)).toEqual(['SHARED_SECTION']);
  });

  test('Globals that differ are an error, and Globals that spread a warning', () => {
    const sam = (id: string, globals: string) =>
      `Transform: AWS::Serverless-2016-10-31\n${globals}\nResources: {${id}: {Type: 'AWS::Serverless::Function', Properties: {InlineCode: pass}}}`;
    expect(
      codes(
        thrownBy(
          two(sam('A', 'Globals: {Function: {Timeout: 1}}'), sam('B', 'Globals: {Function: {Timeout: 2}}')).output,
        ).diagnostics,
      ),
    ).toEqual(['INCLUDE_CONFLICT']);
    const { output, included } = two(sam('A', ''), sam('B', 'Globals: {Function: {Timeout: 2}}'));
    output();
    expect(included.diagnostics).toMatchObject([
      { code: 'SHARED_SECTION', message: expect.stringContaining("also reach 'A'") },
    ]);
  });
});
