// The right values for what test/external/references holds to SAM's translator.
import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import { IF_LIVE, include, one } from '../support/harness';
import { ofType } from '../support/l2s';
import { warningsOf } from '../support/warnings-of';

const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const sam = (kind: string, properties: string, more = '') => SAM + one(`AWS::Serverless::${kind}`, properties, more);

/** The properties of `R`, and the warnings about aspects. */
function after(source: string, apply: (stack: cdk.Stack) => unknown) {
  const { stack, output, included } = include(source);
  apply(stack);
  const { Properties } = output().Resources.R;
  const warnings = warningsOf(included).filter(({ code }) => code === 'ASPECT_NOT_APPLIED');
  return [Properties, warnings.map(({ message }) => message)];
}

describe('Tags.of', () => {
  const add = (stack: cdk.Stack) => cdk.Tags.of(stack).add('team', 'a');
  const GLOBALS = 'Globals: {Function: {Tags: {team: old}}}\n';

  test.each([
    'Api',
    'CapacityProvider',
    'Function',
    'GraphQLApi',
    'HttpApi',
    'StateMachine',
    'WebFunction',
    'WebSocketApi',
  ])('adds to and removes from the tags of a %s', (kind) => {
    const edit = (stack: cdk.Stack) => [add(stack), cdk.Tags.of(stack).remove('old')];
    expect(after(sam(kind, '{Tags: {old: x, kept: y}}'), edit)).toEqual([{ Tags: { kept: 'y', team: 'a' } }, []]);
  });

  test('reaches an implicit API by way of a function that propagates its tags', () => {
    const source = sam('Function', '{Events: {Get: {Type: Api}}}', 'Globals: {Function: {PropagateTags: true}}');
    expect(after(source, add)).toEqual([{ Events: { Get: { Type: 'Api' } }, Tags: { team: 'a' } }, []]);
  });

  test('leaves a type alone that takes no tags', () => {
    expect(after(sam('Connector', '{}'), add)).toEqual([{}, []]);
  });

  test("replaces a tag of Globals on the resource, unless its priority is below the template's", () => {
    expect(after(sam('Function', '{}', GLOBALS), add)).toEqual([{ Tags: { team: 'a' } }, []]);
    const weak = (stack: cdk.Stack) => cdk.Tags.of(stack).add('team', 'a', { priority: 10 });
    expect(after(sam('Function', '{}', GLOBALS), weak)).toEqual([{}, []]);
  });

  test.each<[string, string, (stack: cdk.Stack) => unknown, object]>([
    [
      "can't leave 'R', because Globals gives it",
      sam('Function', '{}', GLOBALS),
      (stack) => cdk.Tags.of(stack).remove('team'),
      {},
    ],
    ['tag it in its definition', sam('HttpApi', "{DefinitionUri: 's3://a/b'}"), add, { DefinitionUri: 's3://a/b' }],
    ['SAM keeps that key', sam('Function', '{}'), (stack) => cdk.Tags.of(stack).add('lambda:createdBy', 'me'), {}],
    [
      'choose each value instead',
      sam('Function', '{Tags: !If [Live, {}, {}]}', IF_LIVE),
      add,
      { Tags: { 'Fn::If': ['Live', { team: 'a' }, { team: 'a' }] } },
    ],
    [
      "can't reach ServerlessRestApi",
      sam(
        'Function',
        '{Events: {Get: {Type: Api}}}',
        "  Second: {Type: 'AWS::Serverless::Function', Properties: {Events: {Put: {Type: Api}}}}",
      ),
      add,
      { Events: { Get: { Type: 'Api' } }, Tags: { team: 'a' } },
    ],
  ])('warns: %s', (message, source, apply, properties) => {
    expect(after(source, apply)).toEqual([properties, [expect.stringContaining(message)]]);
  });
});

describe('an aspect with no class', () => {
  const EDGE = 'arn:aws:iam::111111111111:policy/edge';
  const WORKER = sam('Function', '{}');
  const aspect = (visit: (node: any) => unknown) => (stack: cdk.Stack) => cdk.Aspects.of(stack).add({ visit });

  test('is a boundary by what it does, whatever its source text', () => {
    const bound = (stack: cdk.Stack) => {
      iam.PermissionsBoundary.of(stack).apply(iam.ManagedPolicy.fromManagedPolicyArn(stack, 'Edge', EDGE));
      for (const each of cdk.Aspects.of(stack).all) each.visit = each.visit.bind(each);
    };
    const own = aspect((node) => node instanceof iam.CfnRole && node.addPropertyOverride('PermissionsBoundary', EDGE));
    for (const apply of [bound, own]) expect(after(WORKER, apply)).toEqual([{ PermissionsBoundary: EDGE }, []]);
  });

  test('is no boundary if it passes a role by', () => {
    const onBuckets = aspect((node) => node instanceof cdk.aws_s3.CfnBucket && node.node.path);
    expect(after(WORKER, onBuckets)).toEqual([{}, []]);
  });

  test('is stopped before it works on a role that is not there, and gets a warning unless a boundary is written', () => {
    const paths: string[] = [];
    const list = aspect((node) => paths.push(node.node.path));
    expect(after(WORKER, list)).toEqual([{}, [expect.stringContaining('may set a permissions boundary')]]);
    expect(paths.filter((path) => !path.startsWith('Stack'))).toEqual([]);
    expect(after(sam('Function', '{PermissionsBoundary: b}'), list)).toEqual([{ PermissionsBoundary: 'b' }, []]);
  });

  test('has its real turn first, also where an L2 reads the resource before synthesis', () => {
    const visited: any[] = [];
    const { stack, included, output } = include(WORKER);
    aspect((node) => visited.push(node))(stack);
    included.getFunction('R').addEnvironment('KEY', 'value');
    output();
    expect(visited[0]).toBe(stack);
  });

  test('is unknown also if it swallows the stop, or sets a field', () => {
    const swallowing = (node: any) => {
      try {
        return node.node;
      } catch {
        return undefined;
      }
    };
    const setting = (node: any) => node instanceof iam.CfnRole && (node.permissionsBoundary = EDGE);
    for (const visit of [swallowing, setting]) expect(after(WORKER, aspect(visit))[1]).toHaveLength(1);
  });
});

test("an aspect of the user's class is never tried, whatever its name", () => {
  const visited: unknown[] = [];
  class Tag {
    visit = (node: any) => visited.push(node.node.root);
  }
  const { stack, output } = include(sam('Function', '{Events: {Get: {Type: Api}}}'));
  cdk.Aspects.of(stack).add(new Tag());
  output();
  expect(new Set(visited)).toEqual(new Set([stack.node.root]));
});

describe("a function's L2 reads Globals as SAM does", () => {
  const source = (own: string) => `${SAM}${IF_LIVE}Globals:
  Function: {Architectures: [x86_64], VpcConfig: {SecurityGroupIds: [!Ref Shared]}}
${one('AWS::Serverless::Function', `{Architectures: [arm64], VpcConfig: {SecurityGroupIds: ${own}}}`)}
  Shared: {Type: 'AWS::EC2::SecurityGroup'}
  Own: {Type: 'AWS::EC2::SecurityGroup'}`;

  test.each([
    ['[!Ref Own]', ['Shared', 'Own']],
    ['!If [Live, [!Ref Own], [!Ref Own]]', ['Own']],
  ])('with the groups %s it has %j', (own, groups) => {
    const { included, output } = include(source(own));
    const worker = included.getFunction('R');
    worker.connections.allowFromAnyIpv4(cdk.aws_ec2.Port.tcp(1));
    const rules = ofType(output(), 'AWS::EC2::SecurityGroupIngress');
    expect([worker.architecture.name, rules.map((rule) => rule.Properties.GroupId['Fn::GetAtt'][0]).sort()]).toEqual([
      'arm64',
      groups.sort(),
    ]);
  });
});
