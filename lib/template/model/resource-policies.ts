import { asList, asText, findAt, valueAt } from '../data/data';
import { branchesOf, valuesAt } from '../language/intrinsics';
import { usesInValue } from '../language/names';
import { asPattern } from '../language/sub';
import { propertiesOf, typeOf } from './attributes';
import { ElementEntry } from './entry';
import { Template } from './template';

/** A type of resource that is the policy of another. Two for one resource clash, or overwrite each other. */
export interface PolicyType {
  /** The type of the resources that it is on, and the property that names them. */
  readonly on: string;
  readonly subjects: string;
  readonly document: string;
}

const BUCKET = 'AWS::S3::Bucket';
const QUEUE = 'AWS::SQS::Queue';
const TOPIC = 'AWS::SNS::Topic';
const SECRET = 'AWS::SecretsManager::Secret';

export const POLICY_TYPES: ReadonlyMap<string, PolicyType> = new Map([
  ['AWS::S3::BucketPolicy', { on: BUCKET, subjects: 'Bucket', document: 'PolicyDocument' }],
  ['AWS::SQS::QueuePolicy', { on: QUEUE, subjects: 'Queues', document: 'PolicyDocument' }],
  ['AWS::SQS::QueueInlinePolicy', { on: QUEUE, subjects: 'Queue', document: 'PolicyDocument' }],
  ['AWS::SNS::TopicPolicy', { on: TOPIC, subjects: 'Topics', document: 'PolicyDocument' }],
  ['AWS::SNS::TopicInlinePolicy', { on: TOPIC, subjects: 'TopicArn', document: 'PolicyDocument' }],
  ['AWS::SecretsManager::ResourcePolicy', { on: SECRET, subjects: 'SecretId', document: 'ResourcePolicy' }],
]);

const NAME_PROPERTIES = new Map([
  [BUCKET, 'BucketName'],
  [QUEUE, 'QueueName'],
  [TOPIC, 'TopicName'],
  [SECRET, 'Name'],
]);

/** What a policy resource is on. */
export interface Subjects {
  readonly resources: readonly ElementEntry[];
  /** Whether it is on more than one thing, in the template or not. */
  readonly isShared: boolean;
  /** Whether a condition chooses among them. */
  readonly isChosen: boolean;
}

export function subjectsOf(policy: ElementEntry, { on, subjects }: PolicyType, template: Template): Subjects {
  const values = valuesAt(policy.node, ['Properties', subjects]);
  const items = values.flatMap(asList).flatMap(branchesOf);
  return {
    resources: [...new Set(items.flatMap((item) => resourcesMeantBy(item, on, template)))],
    isShared: items.length > 1,
    isChosen: values.length > 1 || items.length !== values.flatMap(asList).length,
  };
}

/** A policy may refer to its resource, to a secret's attachment, or repeat the name, alone or at the end of an address. */
function resourcesMeantBy(value: unknown, type: string, template: Template, depth = 0): ElementEntry[] {
  const { Resources: resources } = template.elements;
  const named = usesInValue('Resources', value).flatMap(({ name }) => resources.get(name) ?? []);
  const direct = named.flatMap((entry) => {
    if (typeOf(entry) !== 'AWS::SecretsManager::SecretTargetAttachment' || depth > 0)
      return typeOf(entry) === type ? entry : [];
    return resourcesMeantBy(propertiesOf(entry).SecretId, type, template, depth + 1);
  });
  if (direct.length > 0) return direct;
  const text = asPattern(value);
  return [...resources.values()].filter((entry) => {
    const name = typeOf(entry) === type ? propertiesOf(entry)[NAME_PROPERTIES.get(type) ?? ''] : undefined;
    return (
      name !== undefined &&
      (text === asPattern(name) || [':', '/'].some((sign) => text.endsWith(sign + asPattern(name))))
    );
  });
}

/** The resource for which SAM generates a policy on a queue or topic: by a subscription, or by a connector. */
export function samPolicySource(subject: ElementEntry, template: Template): ElementEntry | undefined {
  const { Resources: resources } = template.elements;
  const isSubject = (value: unknown): boolean =>
    usesInValue('Resources', value).some(({ name }) => name === subject.name);
  const connects = (source: unknown, connector: unknown): boolean => {
    const type = asText(valueAt(source, 'Type')) || typeOf(resources.get(asText(valueAt(source, 'Id'))));
    const ends = asList(valueAt(connector, 'Destination'));
    return (
      ['AWS::Events::Rule', TOPIC].includes(type) &&
      ends.some((end) => valueAt(end, 'Id') === subject.name || isSubject(end))
    );
  };
  const generates = (entry: ElementEntry): boolean => {
    const properties = propertiesOf(entry);
    if (typeOf(entry) === 'AWS::Serverless::Connector') return connects(properties.Source, properties);
    const embedded = findAt(entry.node, ['Connectors', '*', 'Properties']);
    const queues = findAt(properties, ['Events', '*', 'Properties', 'SqsSubscription']);
    return (
      embedded.some(({ value }) => connects({ Id: entry.name }, value)) || queues.some(({ value }) => isSubject(value))
    );
  };
  return [QUEUE, TOPIC].includes(typeOf(subject)) ? [...resources.values()].find(generates) : undefined;
}
