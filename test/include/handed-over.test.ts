// A value that is handed over obeys what the CDK's own references obey. Each app is built with both, and compared.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { withDryRuns } from '../../lib/undo/dry-run';
import { IF_LIVE, include, newApp, newStack, synth } from '../support/harness';

const SOURCE = `Parameters: {Env: {Type: String}}
${IF_LIVE}Resources:
  Key: {Type: 'AWS::KMS::Key'}
  Spare: {Type: 'AWS::KMS::Key'}
  Holder:
    Type: AWS::EC2::VPCEndpoint
    Properties:
      VpcId: !If [Live, !Ref Key, !Ref Spare]
      SubnetIds: !If [Live, [a], [b, c]]
      ServiceName: !Sub '\${Key.Arn}-\${Env}-\${AWS::StackName}-\${AWS::Region}'
      SecurityGroupIds: !Split [',', !Ref Env]
      VpcEndpointType: {Fn::ImportValue: !Sub '\${Env}-type'}
Outputs:
  Out: {Value: !Sub '\${Key}-x', Export: {Name: !Ref Env}}
`;
const EAST = { account: '111111111111', region: 'us-east-1' };
const WEST = { ...EAST, region: 'us-west-2' };
const hasStrengths = 'applyCrossStackReferenceStrength' in cdk.CfnResource.prototype;

const use = (stack: cdk.Stack, Value: unknown) =>
  new cdk.CfnResource(stack, 'User', { type: 'Custom::User', properties: { Value } });

interface World {
  app: cdk.App;
  stack(id: string, env?: cdk.Environment): cdk.Stack;
  /** Includes the template, and gives the value to try with its resource. */
  from(home: cdk.Stack): { value: any; holder: any };
  exportFrom(stack: cdk.Stack, value: unknown, options?: cdk.ExportValueOptions): unknown;
}

describe.each([
  ['text', 'vpcId', 'VpcId', 'attrCreationTimestamp', 'CreationTimestamp', 'exportValue'],
  ['list', 'subnetIds', 'SubnetIds', 'attrDnsEntries', 'DnsEntries', 'exportStringListValue'],
] as const)('a %s', (shape, field, property, ownField, attribute, method) => {
  /** All templates, dependencies and warnings, or the error. The value and the names made from it are blanked. */
  function outcome(build: (world: World) => unknown, picked: string) {
    const app = newApp();
    let written: unknown;
    try {
      build({
        app,
        stack: (id, env = EAST) => new cdk.Stack(app, id, { env, crossRegionReferences: true }),
        from: (home) => {
          const { resource, expected } = include(SOURCE, {}, home);
          written = expected.Resources.Holder.Properties[property];
          return { value: resource('Holder')[picked], holder: resource('Holder') };
        },
        exportFrom: (stack, value, options) => stack[method](value, options),
      });
      app.synth();
    } catch (error) {
      return { error: (error as Error).message.replace(/(Holder|\$Values)([.[]\w+)?/g, 'VALUE') };
    }
    const stacks = app.node.findAll().filter((construct) => cdk.Stack.isStack(construct));
    const text = JSON.stringify(
      stacks.map((stack) => ({
        template: JSON.parse(readFileSync(join(cdk.Stage.of(stack)!.outdir, stack.templateFile), 'utf8')),
        dependencies: stack.dependencies.map(({ node }) => node.path),
        warnings: stack.node.metadata.filter(({ type }) => type === 'aws:cdk:warning').map(({ data }) => data),
      })),
    );
    return JSON.parse(
      text
        .replaceAll(JSON.stringify(written), '"VALUE"')
        .replaceAll(JSON.stringify({ 'Fn::GetAtt': ['Holder', attribute] }), '"VALUE"')
        .replace(/(Holder[0-9A-F]{8}[A-Za-z]+|Values[0-9A-F]{8}Value[0-9a-f]{12})([0-9A-F]{8})?/g, 'NAME')
        .replace(/Fn(GetAtt|If|Split)\w+/g, 'NAME')
        .replace(/[0-9a-f]{64}/g, 'HASH'),
    );
  }

  const isAsOwn = (_: string, build: (world: World) => unknown) =>
    expect(outcome(build, field)).toEqual(outcome(build, ownField));

  test.each<[string, (world: World) => unknown]>([
    ['in a sibling', (w) => use(w.stack('Other'), w.from(w.stack('Home')).value)],
    [
      'in JSON',
      (w) => use(w.stack('Other'), cdk.Fn.base64(w.stack('Third').toJsonString({ a: w.from(w.stack('Home')).value }))),
    ],
    ['in another region', (w) => use(w.stack('Other', WEST), w.from(w.stack('Home')).value)],
    [
      'in another account',
      (w) => use(w.stack('Other', { ...EAST, account: '222222222222' }), w.from(w.stack('Home')).value),
    ],
    [
      'in another stage',
      (w) => use(new cdk.Stack(new cdk.Stage(w.app, 'Stage'), 'Other', { env: EAST }), w.from(w.stack('Home')).value),
    ],
    ['from another app', (w) => use(w.stack('Other'), w.from(newStack()).value)],
    ['from a nested stack', (w) => use(w.stack('Other'), w.from(new cdk.NestedStack(w.stack('Top'), 'Home')).value)],
    [
      "in a sibling's nested stack",
      (w) => use(new cdk.NestedStack(w.stack('Other'), 'Inner'), w.from(w.stack('Home')).value),
    ],
    [
      'against a dependency',
      (w) => {
        const [home, other] = [w.stack('Home'), w.stack('Other')];
        home.node.addDependency(other);
        use(home, use(other, w.from(home).value).ref);
      },
    ],
  ])('%s', isAsOwn);

  describe.each([undefined, { description: 'kept' }, { name: 'named' }])('exported with %j', (options) => {
    const exporting = (then: (w: World, value: unknown, imported: unknown) => unknown) => (w: World) => {
      const home = w.stack('Home');
      const { value } = w.from(home);
      then(w, value, w.exportFrom(home, value, options));
    };

    test.each<[string, (world: World) => unknown]>([
      ['and not used', exporting(() => undefined)],
      ['and still used', exporting((w, value) => use(w.stack('Other'), value))],
      ['and imported', exporting((w, _, imported) => use(w.stack('Other'), imported))],
      [
        'by the parent',
        (w) => {
          const top = w.stack('Top');
          w.exportFrom(top, w.from(new cdk.NestedStack(top, 'Home')).value, options);
        },
      ],
    ])('%s', isAsOwn);
  });

  (hasStrengths ? describe : describe.skip).each(['strong', 'both', 'weak'])('with the strength %s', (strength) => {
    const applied = (env: cdk.Environment) => (w: World) => {
      const { value, holder } = w.from(w.stack('Home'));
      use(w.stack('Other', env), value);
      holder.applyCrossStackReferenceStrength(strength);
    };

    test.each<[string, (world: World) => unknown]>([
      ['of its resource', applied(EAST)],
      ['of its resource, in another region', applied(WEST)],
      [
        'of the context',
        (w) => {
          w.app.node.setContext('@aws-cdk/core:defaultCrossStackReferences', strength);
          use(w.stack('Other'), w.from(w.stack('Home')).value);
        },
      ],
    ])('%s', isAsOwn);
  });

  test(`${shape} of the CDK's own does cross, so that the comparisons say something`, () => {
    const [other] = outcome((w) => use(w.stack('Other'), w.from(w.stack('Home')).value), ownField);
    expect(other.dependencies).toEqual(['Home']);
  });
});

type Included = ReturnType<typeof include>;
const beside = (t: Included, id = 'Other') => newStack(t.stack.node.root as cdk.App, id);

test.each<[string, (t: Included) => unknown, 'exportValue' | 'exportStringListValue']>([
  ['a choice', (t) => t.resource('Holder').vpcId, 'exportValue'],
  ['a choice of lists', (t) => t.resource('Holder').subnetIds, 'exportStringListValue'],
  ['an Fn::Sub', (t) => t.resource('Holder').serviceName, 'exportValue'],
  ['an Fn::Split', (t) => t.resource('Holder').securityGroupIds, 'exportStringListValue'],
  ['an import', (t) => t.resource('Holder').vpcEndpointType, 'exportValue'],
  ["an output's value", (t) => t.included.getOutput('Out').value, 'exportValue'],
  ["an output's importValue", (t) => t.included.getOutput('Out').importValue, 'exportValue'],
])('exporting %s keeps the exports of its use, and gives the same import', (_, pick, method) => {
  const after = (prepare: (t: Included) => unknown, fromCode: boolean) => {
    const stack = newStack();
    const parameters = fromCode ? { Env: `a-${new cdk.CfnParameter(stack, 'Own').valueAsString}` } : {};
    const t = include(SOURCE, { parameters }, stack);
    const other = beside(t);
    use(other, prepare(t));
    const text = JSON.stringify(synth(other));
    const isImported = ([, { Export }]: [string, any]) => text.includes(JSON.stringify(Export.Name));
    return [Object.fromEntries(Object.entries(t.output().Outputs).filter(isImported)), text];
  };
  for (const fromCode of [false, true])
    expect(after((t) => t.stack[method](pick(t)), fromCode)).toEqual(after(pick, fromCode));
});

test('an export fixes the logical IDs that its name is made from', () => {
  const { stack, resource, included } = include(SOURCE);
  stack.exportValue(resource('Holder').vpcId);
  for (const element of [resource('Key'), included.getCondition('Live')])
    expect(() => element.overrideLogicalId('New')).toThrow(/locked/);
});

test("what is no value of a template still gets the CDK's error", () => {
  const { stack, resource } = include(SOURCE);
  for (const value of ['plain', `${resource('Holder').vpcId}-x`]) expect(() => stack.exportValue(value)).toThrow();
});

test('a token of the code that may hide a reference is refused, rather than left without its export', () => {
  const parameters = { Env: cdk.Lazy.string({ produce: () => 'a' }) };
  const { stack, resource } = include(SOURCE, { parameters });
  expect(() => stack.exportValue(resource('Holder').serviceName)).toThrow("either supply 'name'");
});

test('a synthesis that is undone leaves the exports of the real one as they would be', () => {
  const built = (isTried: boolean) => {
    const t = include(SOURCE);
    const other = beside(t);
    t.stack.exportValue(t.resource('Holder').vpcId);
    use(other, [t.resource('Holder').vpcId, t.resource('Holder').subnetIds]);
    if (isTried) withDryRuns(t.stack, (dryRun) => dryRun(() => undefined));
    return [t.output(), synth(other), other.dependencies.length];
  };
  expect(built(true)).toEqual(built(false));
});

(hasStrengths ? describe : describe.skip)('reference strength', () => {
  test.each([
    [{ Key: 'weak' }, 'Fn::GetStackOutput'],
    [{ Key: 'weak', Spare: 'strong' }, 'Fn::ImportValue'],
    [{ Key: 'strong', Holder: 'weak' }, 'Fn::GetStackOutput'],
  ])('set as %j gives %s', (strengths, wanted) => {
    const t = include(SOURCE);
    const other = beside(t);
    use(other, t.resource('Holder').vpcId);
    for (const [name, strength] of Object.entries(strengths))
      t.resource(name).applyCrossStackReferenceStrength(strength);
    expect(Object.keys(synth(other).Resources.User.Properties.Value)).toEqual([wanted]);
  });

  test('of one use is refused, rather than ignored', () => {
    const { vpcId } = include(SOURCE).resource('Holder');
    expect(() => (cdk.Stack as any).consumeReference(vpcId)).toThrow('must be a resource attribute');
  });
});
