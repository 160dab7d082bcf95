// A value means in any stack what it means in its own.
import * as cdk from 'aws-cdk-lib';
import { codes, fileWith, fixture, include, newApp, newStack, synth, thrownBy } from '../support/harness';

const SOURCE = { templateFile: fixture('crossing.yaml') };
const EAST = { account: '111111111111', region: 'us-east-1' };

/** What `value` comes to in `stack`. */
function valueIn(stack: cdk.Stack, value: unknown) {
  new cdk.CfnResource(stack, 'User', { type: 'Custom::User', properties: { Value: value } });
  stack.node.root.node
    .findAll()
    .filter(cdk.Stage.isStage)
    .forEach((stage) => stage.synth());
  const { directory } = cdk.Stage.of(stack)!.synth();
  return jest.requireActual(`${directory}/${stack.templateFile}`).Resources.User.Properties.Value;
}

/** The home stack's own value for what another stack imports. */
const exported = (home: cdk.Stack, value: any) =>
  Object.values<any>(synth(home).Outputs).find(({ Export }) => Export?.Name === value['Fn::ImportValue']).Value;

const beside = (home: cdk.Stack, env?: cdk.Environment) =>
  newStack(home.node.root as cdk.App, 'Other', { env, crossRegionReferences: true });

describe('importValue', () => {
  const exporting = (name: string) => `Parameters: {Env: {Type: String}}
Mappings: {Names: {topic: {export: alerts}, us-east-1: {export: east}}}
Resources: {Alerts: {Type: 'AWS::SNS::Topic'}}
Outputs:
  Topic: {Value: !Ref Alerts, Export: {Name: ${name}}}
`;
  const inStage = (app: cdk.App, id: string, env?: cdk.Environment) =>
    new cdk.Stack(new cdk.Stage(app, id), 'S', { env });

  test.each<[string, unknown, object?]>([
    ['plain', 'plain'],
    ["!Sub '${AWS::StackName}-topic'", 'One-S-topic'],
    ["!Join [':', [!Ref AWS::StackName, topic]]", 'One-S:topic'],
    ['!Ref AWS::StackName', 'One-S'],
    ['!FindInMap [Names, topic, export]', 'alerts'],
    ["!Sub '${AWS::Region}-topic'", { 'Fn::Sub': '${AWS::Region}-topic' }],
    ["!Sub '${AWS::StackName}-${AWS::Region}'", { 'Fn::Sub': 'One-S-${AWS::Region}' }],
    ["!Sub '${AWS::StackName}-${Env}'", 'One-S-live', { parameters: { Env: 'live' } }],
  ])('of the name %s works from a sibling and from another stage', (name, wanted, props = {}) => {
    for (const isSibling of [true, false]) {
      const app = newApp();
      const { included, stack } = include(exporting(name), props, inStage(app, 'One'));
      const user = isSibling ? new cdk.Stack(cdk.Stage.of(stack), 'Sibling') : inStage(app, 'Two');
      expect(valueIn(user, included.getOutput('Topic').importValue)).toEqual({ 'Fn::ImportValue': wanted });
    }
  });

  test('follows an edited mapping, and looks it up by a stated region', () => {
    const { included, stack } = include(
      exporting('!FindInMap [Names, !Ref AWS::Region, export]'),
      {},
      newStack(newApp(), 'Home', { env: EAST }),
    );
    const { importValue } = included.getOutput('Topic');
    included.getMapping('Names').setValue('us-east-1', 'export', 'edited');
    expect(valueIn(beside(stack, EAST), importValue)).toEqual({ 'Fn::ImportValue': 'edited' });
  });

  test.each(['!Ref Env', "!Sub '${Env}-topic'"])('of the unknown name %s hands the value over', (name) => {
    const { included, stack } = include(exporting(name));
    expect(exported(stack, valueIn(beside(stack), included.getOutput('Topic').importValue))).toEqual({ Ref: 'Alerts' });
  });

  test('of an unknown name is an error from another stage', () => {
    const app = newApp();
    const { included } = include(exporting('!Ref Env'), {}, inStage(app, 'One'));
    expect(
      thrownBy(() => valueIn(inStage(app, 'Two'), included.getOutput('Topic').importValue)).diagnostics,
    ).toMatchObject([{ code: 'EDIT_NOT_APPLICABLE', path: '/Outputs/Topic/Export/Name' }]);
  });

  test('from a stage in another region gets a warning', () => {
    const app = newApp();
    const { included } = include(exporting('plain'), {}, inStage(app, 'One', EAST));
    valueIn(inStage(app, 'Two', { ...EAST, region: 'eu-west-1' }), included.getOutput('Topic').importValue);
    expect(codes(included.diagnostics)).toEqual(['OTHER_ENVIRONMENT']);
  });

  test('by hand, from exportName, takes a known name and refuses another', () => {
    const imported = (name: string) => {
      const { included, stack } = include(exporting(name));
      return valueIn(beside(stack), cdk.Fn.importValue(included.getOutput('Topic').exportName!));
    };
    expect(imported("!Sub '${AWS::StackName}-topic'")).toEqual({ 'Fn::ImportValue': 'Stack-topic' });
    expect(codes(thrownBy(() => imported("!Sub '${Env}-topic'")).diagnostics)).toEqual(['EDIT_NOT_APPLICABLE']);
  });
});

describe('a property that is an import', () => {
  test('by a parameter is imported at home and handed over', () => {
    const { resource, stack, expected } = include(SOURCE);
    expect(exported(stack, valueIn(beside(stack), resource('Imports').topicName))).toEqual(
      expected.Resources.Imports.Properties.TopicName,
    );
  });

  test('by the name of its stack is imported by that name', () => {
    const { resource, stack } = include(SOURCE);
    expect(valueIn(beside(stack), resource('Imports').kmsMasterKeyId)).toEqual({ 'Fn::ImportValue': 'Stack-key' });
  });
});

describe('in another account or region', () => {
  const home = (env?: cdk.Environment) =>
    include(SOURCE, {}, newStack(newApp(), 'Home', { env, crossRegionReferences: true }));

  test.each([
    [{ account: '222222222222', region: 'cn-north-1' }, 'logs-111111111111-us-east-1-aws'],
    [undefined, 'logs-111111111111-us-east-1-aws'],
    [{ ...EAST, region: 'eu-west-1' }, { 'Fn::Sub': 'logs-${AWS::AccountId}-us-east-1-${AWS::Partition}' }],
    [EAST, { 'Fn::Sub': 'logs-${AWS::AccountId}-${AWS::Region}-${AWS::Partition}' }],
  ])("pseudo parameters are the home stack's: %j", (env, wanted) => {
    const { resource, stack, included } = home(EAST);
    expect([valueIn(beside(stack, env), resource('Regional').topicName), included.diagnostics]).toEqual([wanted, []]);
  });

  test.each([
    ['displayName', 'DisplayName'],
    ['kmsMasterKeyId', 'KmsMasterKeyId'],
  ])('the %s is worked out at home', (field, property) => {
    const { resource, stack, output, expected } = home(EAST);
    const written = JSON.stringify(expected.Resources.Regional.Properties[property]);
    expect(
      JSON.stringify(valueIn(beside(stack, { ...EAST, region: 'eu-west-1' }), resource('Regional')[field])),
    ).not.toContain(written);
    const { Regional, ...others } = output().Resources;
    expect([Regional, JSON.stringify(others)]).toEqual([expected.Resources.Regional, expect.stringContaining(written)]);
  });

  // Older releases let no reference cross accounts.
  const hasStrengths = 'applyCrossStackReferenceStrength' in cdk.CfnResource.prototype;
  (hasStrengths ? test : test.skip)('an import is made at home for a weak reference from another account', () => {
    const app = newApp({ context: { '@aws-cdk/core:defaultCrossStackReferences': 'weak' } });
    const { resource, stack, output } = include(SOURCE, {}, newStack(app, 'Home', { env: EAST }));
    const away = newStack(app, 'Away', { env: { account: '222222222222', region: 'eu-west-1' } });
    const { 'Fn::GetStackOutput': read } = valueIn(away, resource('Regional').kmsMasterKeyId);
    expect(read).toMatchObject({ StackName: stack.stackName, Region: EAST.region });
    expect(output().Outputs[read.OutputName].Value).toEqual({ 'Fn::ImportValue': 'shared-key' });
  });

  test.each(['topicName', 'kmsMasterKeyId'])('the %s of a stack with no env gets a warning', (field) => {
    const { resource, stack, included } = home();
    valueIn(beside(stack, EAST), resource('Regional')[field]);
    expect(new Set(codes(included.diagnostics))).toEqual(new Set(['OTHER_ENVIRONMENT']));
  });
});

describe('in a nested stack', () => {
  /** How a list arrives: the parameter's type, what joins the items, and the value that the parameter's name is in. */
  const LIST = cdkSplitsLists()
    ? { Type: 'String', delimiter: '||', use: (name: string) => ({ 'Fn::Split': ['||', { Ref: name }] }) }
    : { Type: 'CommaDelimitedList', delimiter: ',', use: (name: string) => ({ Ref: name }) };
  const joined = (list: unknown) => ({ 'Fn::Join': [LIST.delimiter, list] });
  const nameIn = (value: any): string => (value['Fn::Split']?.[1] ?? value).Ref;

  /** Newer releases carry a list by themselves, as text. */
  function cdkSplitsLists() {
    const stack = newStack();
    const list = new cdk.CfnParameter(stack, 'List', { type: 'CommaDelimitedList' }).valueAsList;
    return 'Fn::Split' in valueIn(new cdk.NestedStack(stack, 'Child'), list);
  }

  /** The parameter that carries a value into the inner of two nested stacks, and what each level passes for it. */
  function carried(pick: (t: ReturnType<typeof include>) => unknown) {
    const t = include(SOURCE);
    const outer = new cdk.NestedStack(t.stack, 'Outer');
    const inner = new cdk.NestedStack(outer, 'Inner');
    const value = valueIn(inner, pick(t));
    const name = nameIn(value);
    const passed = [t.stack, outer].map(
      (stack) =>
        Object.values<any>(synth(stack).Resources).find(({ Type }) => Type === 'AWS::CloudFormation::Stack').Properties
          .Parameters[name],
    );
    expect(synth(outer).Parameters[name]).toEqual(synth(inner).Parameters[name]);
    return { name, value, declared: synth(inner).Parameters[name], passed };
  }

  test.each<[string, (t: any) => unknown, unknown]>([
    ['a parameter', (t) => t.included.getParameter('Groups').valueAsList, { Ref: 'Groups' }],
    ['a field with a parameter', (t) => t.resource('Lists').securityGroupIds, { Ref: 'Groups' }],
    ['an attribute', (t) => t.resource('Lists').subnetIds, { 'Fn::GetAtt': ['Vpc', 'CidrBlockAssociations'] }],
    ['a choice', (t) => t.resource('Lists').routeTableIds, { 'Fn::If': ['Live', ['a'], ['b', 'c']] }],
  ])('a list from %s is a list again', (_, pick, list) => {
    const { name, value, declared, passed } = carried(pick);
    const passedOn = LIST.Type === 'String' ? { Ref: name } : joined({ Ref: name });
    expect([value, declared, passed]).toEqual([LIST.use(name), { Type: LIST.Type }, [joined(list), passedOn]]);
  });

  test('a NoEcho list stays hidden', () => {
    const secrets = (t: any) =>
      new cdk.CfnParameter(t.stack, 'Keys', { type: 'CommaDelimitedList', noEcho: true }).valueAsList;
    expect(carried(secrets).declared).toEqual({ Type: LIST.Type, NoEcho: true });
  });

  test.each<[string, (t: any) => unknown]>([
    ['a NoEcho parameter', (t) => t.included.getParameter('Password').valueAsString],
    ['a value that depends on one', (t) => t.resource('Computed').displayName],
  ])('%s stays hidden', (_, pick) => expect(carried(pick).declared).toEqual({ Type: 'String', NoEcho: true }));

  test("a parent's parameters that replace those of a loaded child keep their type and secrecy", () => {
    const { included, output } =
      include(`Parameters: {Subnets: {Type: 'List<AWS::EC2::Subnet::Id>'}, Password: {Type: String, NoEcho: true}}
Resources: {Child: {Type: 'AWS::CloudFormation::Stack'}}`);
    const templateFile =
      fileWith(`Parameters: {Subnets: {Type: CommaDelimitedList}, Password: {Type: String, NoEcho: true}}
Resources: {R: {Type: 'Custom::A', Properties: {List: !Ref Subnets, Secret: !Ref Password}}}`);
    const child = included.loadNestedStack('Child', { templateFile, parameters: { ...included.parameters } });
    const { Parameters, Resources } = synth(child.stack);
    const [list, secret] = Object.values(Resources.R.Properties).map(nameIn);
    expect([Resources.R.Properties.List, Parameters[list], Parameters[secret]]).toEqual([
      LIST.use(list),
      { Type: LIST.Type },
      { Type: 'String', NoEcho: true },
    ]);
    expect(output().Resources.Child.Properties.Parameters).toEqual({
      [list]: joined({ Ref: 'Subnets' }),
      [secret]: { Ref: 'Password' },
    });
  });
});

test('a NoEcho parameter that is exported gets a warning', () => {
  const { included, stack } = include(SOURCE);
  valueIn(beside(stack), included.getParameter('Password').valueAsString);
  expect(included.diagnostics).toMatchObject([{ code: 'NO_ECHO', path: '/Parameters/Password' }]);
});

test.each(['a sibling', 'the parent'])(
  'the output by which %s uses a conditional resource has its condition',
  (user) => {
    const top = newStack();
    const { resource, stack, included } = include(
      SOURCE,
      {},
      user === 'the parent' ? new cdk.NestedStack(top, 'Nested') : top,
    );
    valueIn(user === 'the parent' ? top : beside(top), resource('Optional').ref);
    expect(Object.values(synth(stack).Outputs)).toMatchObject([{ Value: { Ref: 'Optional' }, Condition: 'Live' }]);
    expect(included.diagnostics).toMatchObject([
      { code: 'CONDITIONAL_RESOURCE_USED', path: '/Resources/Optional/Condition' },
    ]);
  },
);
