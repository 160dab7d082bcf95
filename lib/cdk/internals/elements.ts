// The internals of elements and stacks, which aws-cdk-lib doesn't promise to keep. test/cdk/internals.test.ts holds each contract.
import { CfnElement, CfnHook, CfnResource, IResolvable, ResolutionTypeHint, Stack, Token } from 'aws-cdk-lib';
import { Construct, IDependable } from 'constructs';
import { asMap, copyData, DataMap, isMap } from '../../template/data/data';
import { listenTo, replaceMethod } from '../patching/methods';
import { incompatibleCdk } from './version';

interface Factory<T> {
  _fromCloudFormation(scope: Construct, id: string, attributes: object, options: { parser: object }): T;
}

interface Emitter {
  _toCloudFormation(): unknown;
}

interface ResourceInternals {
  readonly cfnProperties: DataMap;
  readonly rawOverrides: DataMap;
  readonly dependsOn?: Set<CfnResource>;
  renderProperties(properties: DataMap | undefined): DataMap;
  shouldSynthesize(): boolean;
  _addResourceDependency(target: CfnResource): void;
  _removeResourceDependency(target: CfnResource): void;
}

const internalsOf = (element: CfnResource | CfnHook): ResourceInternals => element as unknown as ResourceInternals;

function expectMethod(owner: object, name: string, ownerName: string): void {
  if (typeof (owner as DataMap)[name] !== 'function') throw incompatibleCdk(`${ownerName} has no method ${name}`);
}

/** Tries the private state that edits are read from, since a silent change to it would lose them. */
export function checkInternals(scratch: Stack): void {
  const [probe, other] = ['Probe', 'Other'].map(
    (id) => new CfnResource(scratch, id, { type: 'Custom::Probe', properties: { id } }),
  ) as [CfnResource, CfnResource];
  try {
    expectMethod(scratch, '_toCloudFormation', 'Stack');
    expectMethod(scratch.node, 'addChild', 'Node');
    for (const name of [
      '_toCloudFormation',
      'renderProperties',
      'shouldSynthesize',
      '_addResourceDependency',
      '_removeResourceDependency',
    ])
      expectMethod(probe, name, 'CfnResource');
    probe.addOverride('Outer.Inner', 1);
    probe.overrideLogicalId('Renamed');
    addDependency(probe, other);
    if (asMap(asMap(overridesOf(probe)).Outer).Inner !== 1) throw incompatibleCdk('overrides are kept differently');
    if (dependenciesOf(probe)[0] !== other) throw incompatibleCdk('dependencies are kept differently');
    if (explicitLogicalIdOf(probe) !== 'Renamed') throw incompatibleCdk('logical IDs are kept differently');
    if (asMap(fieldsOf(probe)).id !== 'Probe') throw incompatibleCdk('properties are kept differently');
  } finally {
    for (const { node } of [probe, other]) scratch.node.tryRemoveChild(node.id);
  }
}

/** Taking an element's trace is most of what building one costs. Below an include, it would repeat the include's. */
export function skipCreationTraces(scope: Construct): void {
  scope.node.setContext('aws:cdk:disable-creation-stack-traces', true);
}

export function checkFactory(l1Class: object, type: string): void {
  expectMethod(l1Class, '_fromCloudFormation', `the class for ${type}`);
}

/** Builds an L1 from properties in CloudFormation's case. Those that the class doesn't know are left out. */
export function resourceFromProperties(
  l1Class: object,
  scope: Construct,
  id: string,
  properties: DataMap,
): CfnResource {
  const parser = { parseValue: (value: unknown) => value, handleAttributes: () => undefined };
  const resource = (l1Class as Factory<CfnResource>)._fromCloudFormation(
    scope,
    id,
    { Properties: properties },
    { parser },
  );
  delete overridesOf(resource).Properties;
  return resource;
}

/** Factories use an unknown key as a dotted path, which older ones follow into Object.prototype. */
export function isSafeForFactory(key: string): boolean {
  return !key.includes('.') || !key.replaceAll('\\', '').includes('__proto__');
}

export function hookFromProperties(hookClass: object, scope: Construct, id: string, properties: DataMap): CfnHook {
  const parser = {
    parseValue: (value: unknown) => value,
    finder: { findResource: (logicalId: unknown) => ({ logicalId }) },
  };
  return (hookClass as Factory<CfnHook>)._fromCloudFormation(scope, id, { Properties: properties }, { parser });
}

/** The names of the fields that a failed construction or rendering misses. */
export function missingFieldsIn(error: unknown): string[] {
  const message = error instanceof Error ? error.message : '';
  // Each alternative of a union misses fields of its own.
  if (message.includes('not one of the possible types')) return [];
  return [...message.matchAll(/missing required property: (\w+)|\b(\w+): required but missing/g)].map(
    (match) => match[1] ?? match[2] ?? '',
  );
}

/** A date field, unlike all others, takes no function. */
export function isDateRefusal(error: unknown): boolean {
  return error instanceof Error && error.message.includes('getTime');
}

/** The current values of an L1's fields, unresolved. */
export function fieldsOf(resource: CfnResource): DataMap {
  return internalsOf(resource).cfnProperties;
}

/** Validates fields and gives them CloudFormation's case. */
export function renderFields(element: CfnResource | CfnHook, fields?: DataMap): DataMap {
  return internalsOf(element).renderProperties(fields);
}

/** Passes what a resource renders through `change`. */
export function interceptRendering(resource: CfnResource, change: (rendered: DataMap) => DataMap): void {
  const render = replaceMethod(internalsOf(resource), 'renderProperties', (fields): DataMap => change(render(fields)));
}

export function overridesOf(resource: CfnResource): DataMap {
  return internalsOf(resource).rawOverrides;
}

/** Tells `listener` of each override, with the steps of its path. All override methods go through `addOverride`. */
export function interceptOverrides(resource: CfnResource, listener: (path: string[], value: unknown) => unknown): void {
  const add = replaceMethod(resource, 'addOverride', (path, value: unknown): void => {
    listener(stepsOf(path), value);
    // The CDK writes later paths into a map that it was given.
    add(path, copyData(value));
  });
}

/** A dot ends a step, unless a backslash escapes it. */
function stepsOf(path: string): string[] {
  return [...`${path}.`.matchAll(/((?:\\(?!\.$)[^]|[^.])*)\./gy)].map(([, step = '']) =>
    step.replace(/\\([^])/g, '$1'),
  );
}

/** The resources in the same stack that a resource depends on. */
export function dependenciesOf(resource: CfnResource): CfnResource[] {
  const { dependsOn } = internalsOf(resource);
  return dependsOn === undefined ? [] : [...dependsOn].filter(isSynthesized);
}

/** For two resources in one stack. The public methods for this differ between releases, and warn in some. */
export function addDependency(resource: CfnResource, target: CfnResource): void {
  internalsOf(resource)._addResourceDependency(target);
}

export function removeDependency(resource: CfnResource, target: CfnResource): void {
  internalsOf(resource)._removeResourceDependency(target);
}

/** Tells `listener` of each dependency that code takes from a resource, by either of the CDK's two ways. */
export function interceptDependencyRemoval(resource: CfnResource, listener: (target: IDependable) => void): void {
  listenTo(resource, '_removeResourceDependency', listener);
  listenTo(resource.node, 'removeDependency', (...targets: IDependable[]) => targets.forEach((each) => listener(each)));
}

export function isSynthesized(resource: CfnResource): boolean {
  return internalsOf(resource).shouldSynthesize();
}

/** Makes the CDK leave a resource out of every `DependsOn`. */
export function stopSynthesizing(resource: CfnResource): void {
  internalsOf(resource).shouldSynthesize = () => false;
}

/** What `overrideLogicalId` has set. */
export function explicitLogicalIdOf(element: CfnElement): string | undefined {
  return (element as unknown as { _logicalIdOverride?: string })._logicalIdOverride;
}

export function logicalIdOf(element: CfnElement): string {
  const explicit = explicitLogicalIdOf(element);
  return explicit !== undefined && !Token.isUnresolved(explicit)
    ? explicit
    : String(element.stack.resolve(element.logicalId));
}

/** Returns the function that gave an element's part of the template until now. */
export function replaceFragment(element: CfnElement, fragment: () => unknown): () => unknown {
  return replaceMethod(element as unknown as Emitter, '_toCloudFormation', fragment);
}

/** An element's part of the template, unresolved. */
export function fragmentOf(element: CfnElement): unknown {
  return (element as unknown as Emitter)._toCloudFormation();
}

/** The body of the one entry in a fragment such as `{ Outputs: { [id]: body } }`. */
export function bodyOf(fragment: unknown): unknown {
  const [section] = Object.values(asMap(fragment));
  return isMap(section) ? Object.values(section)[0] : undefined;
}

/** Lets `compose` act before and after a stack puts its template together. */
export function interceptTemplate(stack: Stack, compose: (assemble: () => DataMap) => unknown): void {
  const assemble = replaceMethod(stack as unknown as Emitter, '_toCloudFormation', (): unknown =>
    compose(assemble as () => DataMap),
  );
}

/**
 * A real reference that is `value` in the stack of `owner`. Elsewhere the CDK supplies it as it does any attribute:
 * by an export, or by a parameter or output of a nested stack.
 */
export function referenceToValue(owner: CfnResource, name: string, value: unknown, isList: boolean): IResolvable {
  const reference = owner.getAtt(name, isList ? ResolutionTypeHint.STRING_LIST : ResolutionTypeHint.STRING);
  if (!('value' in reference)) throw incompatibleCdk('references are kept differently');
  (reference as unknown as { value: unknown }).value = value;
  return reference;
}

/** Makes an export of a reference to `owner` fix the logical IDs of `others` too, as it does that of its target. */
export function lockAlongWith(owner: CfnElement, others: readonly CfnElement[]): void {
  listenTo(owner, '_lockLogicalId', () => {
    for (const other of others) (other as unknown as { _lockLogicalId(): void })._lockLogicalId();
  });
}

const STRENGTH = '_crossStackReferenceStrengthOverride';

/** What `applyCrossStackReferenceStrength` has set. Older releases have no such setting. */
export function referenceStrengthOf(element: CfnElement | undefined): string | undefined {
  return element && (Reflect.get(element, STRENGTH) as string | undefined);
}

/** Has the CDK ask `strength` when it carries a reference to `owner` across stacks. */
export function deferReferenceStrength(owner: CfnResource, strength: () => string | undefined): void {
  Object.defineProperty(owner, STRENGTH, { get: strength, configurable: true });
}
