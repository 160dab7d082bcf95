// Each check passes the package, and finds a fault that is put in its way.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CfnInclude } from '../../lib';
import { compile } from '../external/conformance/eject/compile';
import { judge } from '../external/conformance/eject/judge';
import { runCommand } from '../external/conformance/eject/run-command';
import { edit } from '../external/conformance/include/edit';
import { includer } from '../external/conformance/include/includer';
import { isAsExpected } from '../external/conformance/include/known-failures';
import { rename } from '../external/conformance/include/rename';
import { roundtrip } from '../external/conformance/include/roundtrip';
import { fileWith, folderWith, runNode } from '../support/harness';

const FILE = fileWith(`Resources:
  Jobs:
    Type: AWS::SQS::Queue
    Properties: { QueueName: jobs }
  News:
    Type: AWS::SNS::Topic
    DependsOn: Jobs
`);

/** What a check finds when `spoil` has had the include. */
function faultsWith(check: any, spoil: (included: any) => unknown = () => {}, props = {}) {
  function Spoilt(scope: any, id: string, given: any) {
    const included = new CfnInclude(scope, id, { ...given, ...props });
    spoil(included);
    return included;
  }
  return check(includer(Spoilt, folderWith()), FILE);
}

const override = (name: string, path: string, value: unknown) => (included: any) =>
  included.getResource(name).addOverride(path, value);

test('roundtrip finds a changed value, an added one and a lost class', () => {
  expect(faultsWith(roundtrip)).toEqual([]);
  expect(faultsWith(roundtrip, override('Jobs', 'Properties.QueueName', 'x'))).toEqual([
    '/Resources/Jobs/Properties/QueueName: "jobs" became "x"',
  ]);
  expect(faultsWith(roundtrip, override('Jobs', 'DeletionPolicy', 'Delete'))).toEqual([
    '/Resources/Jobs/DeletionPolicy: (absent) became "Delete"',
  ]);
  const allAsQueues = (included: any) => (included.getResource = () => included.resources.Jobs);
  expect(faultsWith(roundtrip, allAsQueues)).toEqual(['/Resources/News: lacks the L1 class of AWS::SNS::Topic']);
});

// The check asks each L1 for its fields, which older releases of the CDK don't tell.
const listsFields = readFileSync(
  join(require.resolve('aws-cdk-lib/aws-sqs'), '../lib/sqs.generated.js'),
  'utf8',
).includes('cfnPropertyNames');

(listsFields ? test : test.skip)('edit finds an edit that is lost, and a field that lacks its value', () => {
  expect(faultsWith(edit)).toEqual([]);
  expect(faultsWith(edit, override('Jobs', 'Properties.QueueName', 'jobs'))).toEqual(['the output has 0 of 1 edits']);
  expect(faultsWith(edit, (included) => (included.resources.Jobs.queueName = undefined))).toContain(
    '/Resources/Jobs/Properties/QueueName: the field queueName is undefined',
  );
});

test('rename finds an old name that is left, and names that all stay', () => {
  expect(faultsWith(rename)).toEqual([]);
  // The package refuses to write such a name, so this fault goes straight into the output.
  const leavingOldName = (props: object) => {
    const built = includer(CfnInclude, folderWith())(props);
    const text = JSON.stringify(built.synthesize({})).replace(/"DependsOn":"\w+"/, '"DependsOn":"Jobs"');
    return { ...built, synthesize: () => JSON.parse(text) };
  };
  expect(rename(leavingOldName, FILE)).toEqual(['Resources/Jobs is still used under its old name']);
  expect(faultsWith(rename, undefined, { preserveLogicalIds: true })).toEqual(['nothing was renamed']);
});

test('a known failure is excused only in its own check, and only as it is listed', () => {
  const [file, fault] = [join('cfn-lint', 'dynamodb', 'attributes_transform.yaml'), 'nothing was renamed'];
  expect([[fault], [], ['other'], [fault, 'other']].map((faults) => isAsExpected('rename', file, faults))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([isAsExpected('edit', file, [fault]), isAsExpected('rename', FILE, [fault])]).toEqual([false, false]);
});

test.each([
  [
    'a template fails',
    fileWith('Resources: { A: { Type: AWS::SQS::Queue, DependsOn: Absent } }'),
    'roundtrip: 0 passed, 1 failed',
  ],
  ['it finds no template', folderWith(), 'there is no template'],
])('the command fails if %s', (_, place, words) => {
  const { status, stdout, stderr } = runNode(['test/external/conformance/include.js', place]);
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(words)]);
});

describe('the check of eject', () => {
  let ejection: any, code: string;
  beforeAll(() => {
    ejection = runCommand(FILE, folderWith(), {});
    code = readFileSync(ejection.codeFile, 'utf8');
  });

  function judged(text: string) {
    writeFileSync(ejection.codeFile, text);
    return judge(ejection);
  }

  test('passes what the command writes, and counts it', () => {
    expect(judged(code)).toEqual({ faults: [], counts: { resources: 2, l2s: 0, untyped: 0, overrides: 0 } });
  });

  test.each([
    ["'other'", '"jobs" became "other"'],
    ["this.node.tryGetContext('@aws-cdk/core:checkSecretUsage') ? 'flagged' : 'jobs'", '"jobs" became "flagged"'],
    ["this.node.tryGetContext('aws:cdk:enable-path-metadata') ? 'pathed' : 'jobs'", '"jobs" became "pathed"'],
    ["cdk.Token.isUnresolved(this.account) ? 'jobs' : 'placed'", '"jobs" became "placed"'],
    ["'jobs' as any", 'evades the compiler'],
  ])('finds a name that became %s', (value, words) => {
    expect(judged(code.replace("'jobs'", value)).faults).toContainEqual(expect.stringContaining(words));
  });

  test('finds a whole stack that needs the package', () => {
    expect(() => judged(`import 'cdk-cfn-include';\n${code}`)).toThrow('the code needs cdk-cfn-include');
  });

  test('finds code that only a lax compiler takes', () => {
    const { compiles, lines } = compile(folderWith({ 't0/ejected.ts': 'export const same = (value) => value;' }));
    expect([compiles, lines[0]]).toEqual([false, expect.stringMatching(/^t0\/ejected.ts.*TS7006/)]);
  });
});
