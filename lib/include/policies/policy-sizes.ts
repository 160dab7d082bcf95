// AWS limits the size of a policy, and the written statements count with those from code.
import { Checked } from '../../template/checks/references';
import { asList, asText, isList, isMap, Path, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import {
  branchesOf,
  callOf,
  choiceOf,
  isAbsent,
  PSEUDO_PARAMETERS,
  valuesAt,
} from '../../template/language/intrinsics';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Evaluator } from '../../template/model/evaluator';
import { FinishedStack } from '../finished/finished-stack';
import { attachedRolesOf, generatedRoleOf, ROLE_POLICY_TYPES } from './role-policies';

/** For all inline policies of a role together. */
export const MAX_INLINE_SIZE = 10_240;

/** Where a type has a policy, and the most characters that it may have. */
const LIMITS = new Map<string, [Path, number]>([
  ['AWS::DynamoDB::Table', [['ResourcePolicy', 'PolicyDocument'], 20_480]],
  ['AWS::KMS::Key', [['KeyPolicy'], 32_768]],
  ['AWS::S3::BucketPolicy', [['PolicyDocument'], 20_480]],
  ['AWS::SNS::TopicPolicy', [['PolicyDocument'], 30_720]],
]);

/** The same for the policies that only an L2 of ejected code writes anew. A trust policy's is the default quota. */
const OTHER_LIMITS: [string, [Path, number]][] = [
  ['AWS::IAM::ManagedPolicy', [['PolicyDocument'], 6144]],
  ['AWS::IAM::Policy', [['PolicyDocument'], MAX_INLINE_SIZE]],
  ['AWS::IAM::Role', [['AssumeRolePolicyDocument'], 2048]],
  ['AWS::IAM::Role', [['Policies'], MAX_INLINE_SIZE]],
  ['AWS::SecretsManager::ResourcePolicy', [['ResourcePolicy'], 20_480]],
  ['AWS::SQS::QueuePolicy', [['PolicyDocument'], 8192]],
];

/** Of any policy. */
export const MAX_POLICY_SIZE = Math.max(...[...LIMITS.values()].map(([, limit]) => limit));

/** Each property in which a type has a policy, with the most characters that it may have. */
export function policyLimitsOf(type: string): [Path, number][] {
  return [...LIMITS, ...OTHER_LIMITS].filter(([each]) => each === type).map(([, limit]) => limit);
}

/** What a function is taken to come to: an ARN, or for a pseudo parameter a region or an account. */
const FUNCTION_SIZE = 100;
const PSEUDO_SIZE = 15;

/** About how many characters a value has as JSON once it is deployed. Of two branches, the longer counts. */
export function sizeOf(value: unknown): number {
  return sizeOfEvaluated(new Evaluator().evaluate(value));
}

function sizeOfEvaluated(value: unknown): number {
  const sum = (parts: readonly unknown[]): number =>
    parts.reduce<number>((all, part) => all + sizeOfEvaluated(part), 0);
  if (isAbsent(value)) return 0;
  if (choiceOf(value) !== undefined) return Math.max(...branchesOf(value).map(sizeOfEvaluated));
  if (isList(value)) return sum(value) + value.length + 1;
  if (!isMap(value)) return asText(value).length + 2;
  const { name, argument } = callOf(value) ?? {};
  if (name === undefined) return sum(Object.entries(value).flat()) + 2 * Object.keys(value).length + 1;
  if (PSEUDO_PARAMETERS.includes(asText(argument))) return PSEUDO_SIZE;
  const pieces = name === 'Fn::Join' ? asList(valueAt(argument, 1)) : undefined;
  // The pieces of one text share its quotes.
  return pieces === undefined ? FUNCTION_SIZE : sum(pieces) - 2 * (pieces.length - 1);
}

export function warnOfLargePolicies(finished: FinishedStack): void {
  const identify = ({ name }: Excess): string => name;
  for (const { name, entry, size, limit } of finished.newFindings(excessesIn, identify, 'written')) {
    const isRole = !LIMITS.has(typeOf(entry));
    // The CDK's own role looks after itself.
    if (isRole && finished.isFromCode(entry)) continue;
    const what = isRole ? `the inline policies of '${name}' have` : `the policy in ${finished.describe(entry)} has`;
    const remedy = isRole ? 'move some statements to a ManagedPolicy' : 'grant to roles instead, or merge statements';
    const message = `with the statements from code, ${what} about ${size} characters, and AWS allows ${limit}; ${remedy}`;
    finished.reportFor(entry).add('LIMIT_EXCEEDED', keyOf(entry.place), message, 'warning');
  }
}

interface Excess {
  /** That of `entry`, or of the role that SAM generates for it. */
  readonly name: string;
  readonly entry: ElementEntry;
  readonly size: number;
  readonly limit: number;
}

function excessesIn({ template }: Checked): Excess[] {
  const resources = [...template.elements.Resources.values()];
  const sizeAt = ({ node }: ElementEntry, ...path: Path): number =>
    Math.max(...valuesAt(node, ['Properties', ...path]).map(sizeOf));
  const attached = new Map<string, number>();
  for (const policy of resources.filter((entry) => ROLE_POLICY_TYPES.get(typeOf(entry))?.isInline))
    for (const role of attachedRolesOf(policy))
      attached.set(role, (attached.get(role) ?? 0) + sizeAt(policy, 'PolicyDocument'));
  const measure = (entry: ElementEntry): Excess | [] => {
    const [path, limit] = LIMITS.get(typeOf(entry)) ?? [];
    if (path !== undefined && limit !== undefined)
      return { name: entry.name, entry, size: sizeAt(entry, ...path), limit };
    const name = typeOf(entry) === 'AWS::IAM::Role' ? entry.name : generatedRoleOf(entry);
    if (name === undefined || !attached.has(name)) return [];
    return { name, entry, size: sizeAt(entry, 'Policies') + (attached.get(name) ?? 0), limit: MAX_INLINE_SIZE };
  };
  return resources.flatMap(measure).filter(({ size, limit }) => size > limit);
}
