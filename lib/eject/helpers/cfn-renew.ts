// Versions and API deployments that follow changes. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as crypto from 'node:crypto';
import * as cdk from 'aws-cdk-lib';

interface DeployedSnapshot {
  /** The function, API or state machine, if this stack has it. */
  readonly source?: cdk.CfnResource;
  readonly logicalId: string;
  /** Of what it captured when it got that ID. */
  readonly hash: string;
}

/**
 * A version or a deployment goes on serving what its source was when it was made. This keeps its deployed logical ID
 * while the source stays as it was, and else adds a hash to the ID, so that CloudFormation makes a new one.
 *
 * It can't see a parameter's value, a file that changes under one S3 key, or methods in other stacks. AWS refuses a new
 * version of what hasn't changed. So if you only say the same in another way, give this call the `logicalId` that is
 * deployed, and as its `hash` the ten digits that end the new ID.
 */
export function renewOnChange(snapshot: cdk.CfnResource, { source, logicalId, hash }: DeployedSnapshot): void {
  let isHashing = false;
  const current = (): { id: string; parts: cdk.CfnResource[] } => {
    // What is hashed may name the snapshot itself.
    if (isHashing) return { id: logicalId, parts: [] };
    isHashing = true;
    try {
      const now = capturedHash(snapshot, source);
      return now === hash
        ? { id: logicalId, parts: [] }
        : { id: logicalId.slice(0, 245) + now, parts: apiParts(snapshot) };
    } finally {
      isHashing = false;
    }
  };
  snapshot.overrideLogicalId(cdk.Lazy.uncachedString({ produce: () => current().id }));
  if (snapshotKind(snapshot).parts !== undefined) waitFor(snapshot, () => current().parts);
}

export function capturedHash(snapshot: cdk.CfnResource, source?: cdk.CfnResource): string {
  const { ignored } = snapshotKind(snapshot);
  const settings = Object.entries(asJson(source && rendered(source).Properties));
  const parts = apiParts(snapshot).map((part) => {
    const { Condition, Properties } = rendered(part);
    return [logicalIdOf(part), { Condition, Properties }] as const;
  });
  const captured = [settings.filter(([name]) => !ignored.includes(name)), parts].map(Object.fromEntries);
  const text = JSON.stringify([captured, valuesUsedBy(captured, snapshot.stack)], normalized);
  return crypto.createHash('sha256').update(text).digest('hex').slice(0, 10);
}

interface SnapshotKind {
  /** The source's properties that take effect without a new snapshot. */
  readonly ignored: string[];
  /** The types that it captures too, and the property by which those name their API. */
  readonly parts?: [RegExp, string];
}

const SNAPSHOT_KINDS: Record<string, SnapshotKind> = {
  'AWS::ApiGateway::Deployment': {
    ignored: ['Description', 'FailOnWarnings', 'Name', 'Tags'],
    parts: [/^AWS::ApiGateway::(Authorizer|GatewayResponse|Method|Model|RequestValidator|Resource)$/, 'RestApiId'],
  },
  'AWS::ApiGatewayV2::Deployment': {
    ignored: ['Description', 'FailOnWarnings', 'Name', 'Tags'],
    parts: [/^AWS::ApiGatewayV2::(Authorizer|Model|(Integration|Route)(Response)?)$/, 'ApiId'],
  },
  'AWS::Lambda::Version': {
    ignored: [
      'CodeSigningConfigArn',
      'FunctionName',
      'FunctionScalingConfig',
      'PublishToLatestPublished',
      'RecursiveLoop',
      'ReservedConcurrentExecutions',
      'Tags',
    ],
  },
  'AWS::StepFunctions::StateMachineVersion': { ignored: ['StateMachineName', 'Tags'] },
};

function snapshotKind({ cfnResourceType }: cdk.CfnResource): SnapshotKind {
  const kind = SNAPSHOT_KINDS[cfnResourceType];
  if (kind === undefined) throw new Error(`renewOnChange takes ${Object.keys(SNAPSHOT_KINDS).join(', ')}`);
  return kind;
}

/** The methods, routes and the like of a deployment's API. */
export function apiParts(deployment: cdk.CfnResource): cdk.CfnResource[] {
  const [types, key = ''] = snapshotKind(deployment).parts ?? [];
  if (types === undefined) return [];
  const apiOf = (resource: cdk.CfnResource): unknown =>
    fieldOf(resource, key) ?? asJson(rendered(resource).Properties)[key];
  const api = apiOf(deployment);
  return resourcesOf(deployment.stack).filter(
    (each) => types.test(each.cfnResourceType) && isSameApi(apiOf(each), api, deployment.stack),
  );
}

function isSameApi(left: unknown, right: unknown, stack: cdk.Stack): boolean {
  const [one, other] = [left, right].map((value) => cdk.Tokenization.reverse(value, { failConcat: false }));
  if (cdk.Reference.isReference(one) && cdk.Reference.isReference(other)) return one.target === other.target;
  const nameIn = (value: unknown): string =>
    JSON.stringify(stack.resolve(value) ?? '').replace(
      /^\{"(?:Ref|Fn::GetAtt|Fn::Sub)":\[?"(?:\$\{)?(\w+)\b[\w.,"\]}]*$/,
      '$1',
    );
  return nameIn(left) === nameIn(right);
}

/** Or it could be made before they change. `DependsOn` can't name what a condition leaves out, but `Metadata` can. */
function waitFor(deployment: cdk.CfnResource, parts: () => cdk.CfnResource[]): void {
  const awaited = (): cdk.CfnResource[] => parts().filter((part) => !part.obtainDependencies().includes(deployment));
  const conditionOf = ({ cfnOptions: { condition } }: cdk.CfnResource): cdk.CfnCondition | undefined =>
    condition === deployment.cfnOptions.condition ? undefined : condition;
  const dependencies = (): string[] =>
    [...new Set([...deployment.obtainDependencies(), ...awaited().filter((part) => !conditionOf(part))])].flatMap(
      (each) => (cdk.CfnResource.isCfnResource(each) && each.stack === deployment.stack ? each.logicalId : []),
    );
  const references = (): unknown[] =>
    awaited().flatMap((part) => {
      const condition = conditionOf(part);
      return condition ? cdk.Fn.conditionIf(condition.logicalId, part.ref, cdk.Aws.NO_VALUE) : [];
    });
  const options = { omitEmptyArray: true };
  deployment.addOverride('DependsOn', cdk.Lazy.uncachedAny({ produce: dependencies }, options));
  deployment.addMetadata('ConditionalDependencies', cdk.Lazy.uncachedAny({ produce: references }, options));
}

/** What a reference's value changes with: a layer's content, a resource's name, a condition, a mapping's cells. */
function valuesUsedBy(captured: unknown, stack: cdk.Stack): Record<string, unknown> {
  const readers = new Map<string, (keys: unknown[]) => unknown>();
  for (const each of elementsOf(stack)) {
    const type = cdk.CfnResource.isCfnResource(each) ? each.cfnResourceType : '';
    const noun = /::(Alias|EventBus|Parameter|Secret|Stream)$/.test(type) ? '' : type.replace(/^.*:/, '');
    const name = type === '' ? undefined : fieldOf(each, `${noun}Name`);
    if (each instanceof cdk.CfnMapping) readers.set(`map ${logicalIdOf(each)}`, (keys) => cells(rendered(each), keys));
    else if (each instanceof cdk.CfnCondition) readers.set(`if ${logicalIdOf(each)}`, () => rendered(each));
    else if (type.endsWith('::LayerVersion')) readers.set(`ref ${logicalIdOf(each)}`, () => rendered(each).Properties);
    else if (name !== undefined) readers.set(`ref ${logicalIdOf(each)}`, () => stack.resolve(name));
  }
  const used: Record<string, unknown> = {};
  const follow = (kind: string, id: unknown, keys: unknown[] = []): void => {
    const [read, label] = [readers.get(`${kind} ${String(id)}`), JSON.stringify([kind, id, ...keys], normalized)];
    if (read !== undefined && !(label in used)) visit((used[label] = read(keys)));
  };
  const visit = (value: unknown): void => {
    for (const [key, item] of Object.entries(asJson(value))) {
      const [first, ...rest] = [item].flat();
      if (key === 'Ref' || key === 'Fn::GetAtt') follow('ref', first);
      if (key === 'Fn::If' || key === 'Condition') follow('if', first);
      if (key === 'Fn::FindInMap') follow('map', first, rest.slice(0, 2));
      if (key === 'Fn::Sub') for (const [, id] of String(first).matchAll(/\$\{(\w+)/g)) follow('ref', id);
      visit(item);
    }
  };
  visit(captured);
  return used;
}

/** The cells that a lookup may come to. */
function cells(table: unknown, [key, ...rest]: unknown[]): unknown {
  if (key === undefined) return table;
  if (typeof key === 'string' || typeof key === 'number') return cells(asJson(table)[key], rest);
  return Object.fromEntries(Object.entries(asJson(table)).map(([name, row]) => [name, cells(row, rest)]));
}

/** Leaves out what depends on the app and not on the source: the order of keys, quotes, and an asset's bucket. */
function normalized(key: string, value: unknown): unknown {
  const { ZipFile, S3ObjectVersion, Version } = asJson(value);
  const isAddress = /^(Code|Content|\w*Location)$/.test(key) && (ZipFile ?? S3ObjectVersion ?? Version) === undefined;
  const assetHash = isAddress ? /[0-9a-f]{64}/.exec(JSON.stringify(value ?? ''))?.[0] : undefined;
  if (assetHash !== undefined) return assetHash;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}

function elementsOf(stack: cdk.Stack): cdk.CfnElement[] {
  return stack.node
    .findAll()
    .flatMap((each) => (cdk.CfnElement.isCfnElement(each) && each.stack === stack ? each : []));
}

function resourcesOf(stack: cdk.Stack): cdk.CfnResource[] {
  return elementsOf(stack).flatMap((each) => (cdk.CfnResource.isCfnResource(each) ? each : []));
}

function logicalIdOf(element: cdk.CfnElement): string {
  return String(element.stack.resolve(element.logicalId));
}

/** One property of an L1, unresolved. It is much quicker to get than all. */
function fieldOf(element: cdk.CfnElement, property: string): unknown {
  return asJson(element)[property.charAt(0).toLowerCase() + property.slice(1)];
}

/** The element as the template will have it. */
function rendered(element: cdk.CfnElement): Record<string, unknown> {
  const [section] = Object.values(asJson(element.stack.resolve(element._toCloudFormation())));
  return asJson(Object.values(asJson(section))[0]);
}

function asJson(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}
