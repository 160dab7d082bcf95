import fc from 'fast-check';
import { toYaml } from '../../lib/cli/generate/to-yaml';
import { include } from '../support/harness';

const RUNS = { seed: 20_261_217, numRuns: 60 };

const text = fc.oneof(
  fc.constantFrom(
    '',
    'yes',
    'N',
    'null',
    '5',
    '05',
    '8.0',
    '12:30',
    'True',
    '2010-09-09',
    '${X}',
    '{{resolve:ssm:a}}',
    '<<',
  ),
  fc.string({ unit: fc.constantFrom(...'ab -:#\'"\\\n\t[]{},&*!|>%@é😀\u00a0'), maxLength: 12 }),
);
const scalar = fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null), fc.constantFrom(0.5, -2.25));
const key = fc.oneof(text, fc.constantFrom('Key', 'Value', 'Status', 'Rules', 'constructor', 'resolve', '1'));
const treeOf = (leaf: fc.Arbitrary<unknown>) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('tree'), { maxLength: 3 }),
      fc.dictionary(key, tie('tree'), { maxKeys: 3, noNullPrototype: true }),
    ),
  })).tree;

const PROPERTIES: Record<string, string[]> = {
  'AWS::SQS::Queue': ['DelaySeconds', 'FifoQueue', 'QueueName', 'RedrivePolicy', 'Tags', 'Novel'],
  'AWS::S3::Bucket': ['BucketName', 'VersioningConfiguration', 'LifecycleConfiguration', 'Tags'],
  'AWS::Lambda::Function': ['Code', 'Environment', 'Layers', 'Role'],
  'AWS::CloudWatch::Alarm': ['Threshold', 'Dimensions', 'Tags'],
  'Custom::Thing': ['Anything'],
};

/** Any value at any property, whether it fits or not. A resource refers only to the one before it. */
function resourceAt(index: number) {
  const names = ['Stage', 'AWS::Region', ...(index > 0 ? [`Thing${index - 1}`] : [])];
  const name = fc.constantFrom(...names);
  const call = fc.oneof(
    name.map((Ref) => ({ Ref })),
    name.map((target) => ({ 'Fn::Sub': `a-\${${target}}-\${!Stage}` })),
    fc.constant({ 'Fn::FindInMap': ['Table', { Ref: 'Stage' }, 'b'] }),
    fc.tuple(treeOf(scalar), name).map(([value, Ref]) => ({ 'Fn::If': ['Live', value, { Ref }] })),
    ...(index > 0 ? [fc.constant({ 'Fn::GetAtt': [names[2], 'Arn'] })] : []),
  );
  return fc.constantFrom(...Object.keys(PROPERTIES)).chain((Type) =>
    fc.record(
      {
        Type: fc.constant(Type),
        Properties: fc.dictionary(fc.constantFrom(...PROPERTIES[Type]), treeOf(fc.oneof(scalar, call)), {
          noNullPrototype: true,
        }),
        Condition: fc.constant('Live'),
        DependsOn: fc.constantFrom<unknown>([], ...(index > 0 ? [names[2], [names[2]]] : [])),
        Metadata: fc.dictionary(key, treeOf(call), { maxKeys: 2, noNullPrototype: true }),
      },
      { requiredKeys: ['Type'], noNullPrototype: true },
    ),
  );
}

const templates = fc.tuple(resourceAt(0), resourceAt(1), resourceAt(2)).map((resources): any => ({
  Parameters: { Stage: { Type: 'String' } },
  Mappings: { Table: { a: { b: 1 } } },
  Conditions: { Live: { 'Fn::Equals': [{ Ref: 'Stage' }, 'live'] } },
  Resources: Object.fromEntries(resources.map((resource, index) => [`Thing${index}`, resource])),
  Outputs: { Last: { Value: { Ref: 'Thing2' }, Condition: 'Live' } },
}));

/** jest's own equality trips over a key named `constructor`. */
const canonical = (value: unknown) =>
  JSON.stringify(
    value,
    (_, inner) =>
      inner?.constructor !== Array && typeof inner === 'object' && inner !== null
        ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
        : inner,
    1,
  );

test('an untouched template synthesizes to what it was', () => {
  fc.assert(
    fc.property(
      templates,
      (template) => void expect(canonical(include(JSON.stringify(template)).output())).toBe(canonical(template)),
    ),
    RUNS,
  );
});

test('one edit gives one change', () => {
  const FIELDS: Record<string, string> = {
    'AWS::SQS::Queue': 'QueueName',
    'AWS::S3::Bucket': 'BucketName',
    'AWS::Lambda::Function': 'Handler',
    'AWS::CloudWatch::Alarm': 'AlarmName',
  };
  const law = fc.property(templates, fc.constantFrom('Thing0', 'Thing1', 'Thing2'), (template, name) => {
    const { resource, output } = include(JSON.stringify(template));
    const expected = structuredClone(template);
    const property = FIELDS[template.Resources[name].Type];
    if (property === undefined) resource(name).addPropertyOverride('Extra', 'edited');
    else resource(name)[property[0].toLowerCase() + property.slice(1)] = 'edited';
    (expected.Resources[name].Properties ??= {})[property ?? 'Extra'] = 'edited';
    expect(canonical(output())).toBe(canonical(JSON.parse(JSON.stringify(expected))));
  });
  fc.assert(law, RUNS);
});

test('renaming leaves no old name, and is reversible', () => {
  const law = fc.property(templates, (template) => {
    const renamed = JSON.stringify(include(JSON.stringify(template), { preserveLogicalIds: false }).output());
    expect(renamed).not.toMatch(/(?<![\w!])(Thing\d|Stage|Table|Live|Last)\b/);
    expect(
      canonical(
        JSON.parse(
          renamed.replace(/Include(?:Mappings|Conditions|Outputs)?(Thing\d|Stage|Table|Live|Last)[0-9A-F]{8}/g, '$1'),
        ),
      ),
    ).toBe(canonical(template));
  });
  fc.assert(law, RUNS);
});

test("a template's JSON and YAML forms agree", () => {
  const law = fc.property(templates, (template) => {
    const [json, yaml] = [JSON.stringify(template), toYaml(template)].map((form) => canonical(include(form).output()));
    expect(yaml).toBe(json);
  });
  fc.assert(law, RUNS);
});
