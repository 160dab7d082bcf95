import { asList, asMap, asText, DataMap, findAt, isMap, valueAt, withoutKeys } from '../data/data';
import { callOf, isAbsent, isFunctionKey } from './intrinsics';
import { escapeRegExp } from './loop-syntax';
import { isSamType, SAM_PREFIX, samTypeOf } from './sam-types';

/** The logical IDs that SAM generates for one resource, as regular expressions. */
export interface SamNames {
  /** What follows the resource's own ID. */
  readonly suffixes: string[];
  /** IDs that don't start with it. */
  readonly shared: string[];
  /** IDs that the template chooses, as they are written. */
  readonly chosen: string[];
  /** What follows the resource's ID in that of an embedded connector. `DependsOn` may name one, though none is left. */
  readonly connectors: string[];
  /** What may follow a dot in a `Ref` to it. */
  readonly references: string[];
}

/** Ten digits that depend on content, often on logical IDs too. */
export const HASH = '[0-9a-f]{10}';
const WORD = '[A-Za-z0-9]*';

/** The implicit APIs, by the type of the events that bring them about. */
export const IMPLICIT_APIS = [
  { id: 'ServerlessRestApi', type: 'Api', idProperty: 'RestApiId', properties: { StageName: 'Prod' } },
  { id: 'ServerlessHttpApi', type: 'HttpApi', idProperty: 'ApiId', properties: {} },
];

/** `globals` is the `Globals` section. */
export function samNames(resource: unknown, globals: unknown): SamNames {
  const type = asText(valueAt(resource, 'Type'));
  const connectors = Object.keys(asMap(valueAt(resource, 'Connectors')));
  const suffixes = connectors.map((key) => escapeRegExp(key) + CONNECTOR);
  const names: SamNames = { suffixes, shared: [], chosen: [], connectors, references: [] };
  const sam = samTypeOf(type);
  if (sam === undefined) return names;
  const inherited = globalsFor(type, globals, valueAt(resource, 'IgnoreGlobals'));
  const properties = withGlobals(inherited, asMap(valueAt(resource, 'Properties')));
  // A snippet or a loop may bring any property or event.
  const isOpen = [properties, properties.Events].some((map) => Object.keys(asMap(map)).some(isFunctionKey));
  const exists = (reference: string): boolean => {
    const cause = REFERENCE_CAUSES.get(reference);
    return isOpen || cause === undefined || properties[cause] !== undefined;
  };
  names.references.push(...sam.references.filter(exists));
  GENERATORS.get(type.slice(SAM_PREFIX.length))?.(properties, names);
  if (isOpen) suffixes.push(WORD);
  return names;
}

/** The part of the `Globals` section that reaches a resource whose `IgnoreGlobals` is `ignored`. */
export function globalsFor(type: string, globals: unknown, ignored: unknown): DataMap {
  if (!isSamType(type) || ignored === '*') return {};
  return withoutKeys(asMap(valueAt(globals, type.slice(SAM_PREFIX.length))), asList(ignored).map(asText));
}

/** The property without which a function has nothing for a dotted reference to name. */
const REFERENCE_CAUSES = new Map([
  ['Alias', 'AutoPublishAlias'],
  ['Version', 'AutoPublishAlias'],
  ['DestinationQueue', 'EventInvokeConfig'],
  ['DestinationTopic', 'EventInvokeConfig'],
]);

/** Where an event may give the ID of something that SAM generates for it. */
const CHOSEN_IDS = [
  ['DeadLetterConfig', 'QueueLogicalId'],
  ['SqsSubscription', 'QueuePolicyLogicalId'],
];

const CONNECTOR = '(Policy|QueuePolicy|TopicPolicy|(Read|Write)LambdaPermission)(Destination\\d+)?';

const GENERATORS = new Map<string, (properties: DataMap, names: SamNames) => void>([
  ['Function', functionNames],
  ['StateMachine', stateMachineNames],
  ['Api', restApiNames],
  ['HttpApi', httpApiNames],
  ['WebSocketApi', webSocketApiNames],
  ['GraphQLApi', graphQlNames],
  ['LayerVersion', (_, { suffixes }) => suffixes.push(HASH)],
  ['Connector', (_, { suffixes }) => suffixes.push(CONNECTOR)],
  ['CapacityProvider', (properties, names) => roleName(properties.OperatorRole, 'OperatorRole', names)],
  ['NetworkConnector', (properties, names) => roleName(properties.OperatorRole, 'OperatorRole', names)],
  ['MicrovmImage', (properties, names) => roleName(properties.BuildRoleArn, 'BuildRole', names)],
  ['WebFunction', webFunctionNames],
]);

function webFunctionNames(properties: DataMap, names: SamNames): void {
  roleName(properties.ExecutionRoleArn, 'Role', names);
  names.suffixes.push('Revision', 'Endpoint');
}

/** SAM generates a role unless it is `given` one. A choice may come to `AWS::NoValue`. */
function roleName(given: unknown, suffix: string, { suffixes }: SamNames): void {
  if (isAbsent(given) || callOf(given)?.name === 'Fn::If') suffixes.push(suffix);
}

function functionNames(properties: DataMap, names: SamNames): void {
  const { suffixes, shared } = names;
  roleName(properties.Role, 'Role', names);
  if (properties.AutoPublishAlias !== undefined) {
    suffixes.push(
      `Alias${word(properties.AutoPublishAlias, (alias) => alias.replaceAll('-', 'D').replaceAll('_', 'U'))}`,
      `Version${HASH}`,
    );
    // The start of this digest takes the place of the hash.
    const digest = properties.AutoPublishCodeSha256;
    if (digest !== undefined) suffixes.push(`Version${word(digest, (text) => text.slice(0, 10))}`);
  }
  if (properties.DeploymentPreference !== undefined) {
    suffixes.push('DeploymentGroup');
    shared.push('ServerlessDeploymentApplication', 'CodeDeployServiceRole');
  }
  if (properties.FunctionUrlConfig !== undefined)
    suffixes.push('Url', 'UrlPublicPermissions', 'URLInvokeAllowPublicAccess');
  if (properties.EventInvokeConfig !== undefined)
    suffixes.push('EventInvokeConfig((OnSuccess|OnFailure)(Queue|Topic))?');
  eventNames(properties, names);
}

function stateMachineNames(properties: DataMap, names: SamNames): void {
  roleName(properties.Role, 'Role', names);
  if (properties.AutoPublishAlias !== undefined)
    names.suffixes.push('Version', `Alias${word(properties.AutoPublishAlias)}`);
  eventNames(properties, names);
}

function eventNames(properties: DataMap, { suffixes, chosen }: SamNames): void {
  for (const [key, event] of Object.entries(asMap(properties.Events))) {
    const name = escapeRegExp(key);
    const type = valueAt(event, 'Type');
    chosen.push(...CHOSEN_IDS.map((path) => asText(valueAt(event, 'Properties', ...path))).filter(Boolean));
    if (type === 'Cognito') suffixes.push(`(Alias${WORD})?CognitoPermission`);
    else if (type === 'Api') suffixes.push(`${name}(Permission${WORD}|Role)`);
    else if (type === 'HttpApi' || type === 'S3' || type === 'AlexaSkill') suffixes.push(`${name}Permission`);
    else suffixes.push(`${name}(Permission|Role|Queue|QueuePolicy|EventSourceMapping)?`);
  }
}

function restApiNames(properties: DataMap, names: SamNames): void {
  const { suffixes, shared } = names;
  suffixes.push(`Deployment${HASH}`, stage(properties.StageName));
  authorizerNames(properties, names);
  domainNames(properties, names, 'BasePathMapping');
  const plan = valueAt(properties, 'Auth', 'UsagePlan');
  if (plan !== undefined) {
    suffixes.push('(UsagePlan|ApiKey|UsagePlanKey)');
    shared.push('Serverless(UsagePlan|ApiKey|UsagePlanKey)');
  }
}

function httpApiNames(properties: DataMap, names: SamNames): void {
  const { StageName: name = '$default' } = properties;
  names.suffixes.push(name === '$default' ? 'ApiGatewayDefaultStage' : stage(name));
  authorizerNames(properties, names);
  domainNames(properties, names, 'ApiMapping');
}

function webSocketApiNames(properties: DataMap, names: SamNames): void {
  const { StageName: name = '$default' } = properties;
  names.suffixes.push(name === '$default' ? 'DefaultStage' : `(Default)?${stage(name)}`);
  for (const route of Object.keys(asMap(properties.Routes))) {
    const bare = route.replace(/[^A-Za-z0-9]/g, '');
    names.suffixes.push(
      `(${bare}|${bare.charAt(0).toUpperCase()}${bare.slice(1)}|${bare.charAt(0).toUpperCase()}${bare.slice(1).toLowerCase()})(Route|Integration|Permission)`,
    );
  }
  if (properties.Auth !== undefined) names.suffixes.push(`${WORD}Authorizer(Permission)?`);
  domainNames(properties, names, 'ApiMapping');
}

function graphQlNames(properties: DataMap, { suffixes }: SamNames): void {
  const keysAt = (...pattern: string[]): string[] =>
    findAt(properties, pattern).map(({ path }) => escapeRegExp(path.slice(1).join('')));
  suffixes.push(
    '(Schema|CloudWatchRole|ApiCache|DomainName|DomainNameApiAssociation|NoneDataSource)',
    `${WORD}ToLambdaAuth${WORD}`,
  );
  suffixes.push(...keysAt('ApiKeys', '*'), ...keysAt('Functions', '*'), ...keysAt('Resolvers', '*', '*'));
  for (const { path } of findAt(properties, ['DataSources', '*', '*']))
    suffixes.push(`${escapeRegExp(String(path[2]))}(DynamoDB|Lambda)DataSource${WORD}`);
}

function authorizerNames(properties: DataMap, { suffixes }: SamNames): void {
  for (const name of Object.keys(asMap(valueAt(properties, 'Auth', 'Authorizers'))))
    suffixes.push(`${escapeRegExp(name)}AuthorizerPermission`);
}

function domainNames({ Domain: domain }: DataMap, { suffixes, shared }: SamNames, mapping: string): void {
  if (domain === undefined) return;
  suffixes.push(`${WORD}${mapping}`);
  shared.push(`(ApiGatewayDomainName(V2)?|RecordSetGroup|DomainNameAccessAssociation)(${WORD})?${HASH}`);
}

function stage(name: unknown): string {
  if (typeof name !== 'string') return `${WORD}Stage`;
  return /^[A-Za-z0-9]+$/.test(name) ? `${name}Stage` : `Stage${HASH}`;
}

/** A name as part of an ID. One that a function supplies can be anything. */
function word(name: unknown, spell = (text: string): string => text): string {
  return typeof name === 'string' ? escapeRegExp(spell(name)) : WORD;
}

export function withGlobals(globals: DataMap, own: DataMap): DataMap {
  const merged = { ...globals, ...own };
  for (const [key, value] of Object.entries(own)) {
    const global = valueAt(globals, key);
    if (isMap(value) && isMap(global)) merged[key] = withGlobals(global, value);
  }
  return merged;
}

/** Whether a resource has an event of this type that names no API of its own. */
export function usesImplicitApi(resource: unknown, { type, idProperty }: (typeof IMPLICIT_APIS)[number]): boolean {
  const events = Object.values(asMap(valueAt(resource, 'Properties', 'Events')));
  return events.some(
    (event) => valueAt(event, 'Type') === type && valueAt(event, 'Properties', idProperty) === undefined,
  );
}
