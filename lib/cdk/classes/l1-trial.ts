import { CfnResource, TagManager } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { DataMap, isList, isMap, Path } from '../../template/data/data';
import { fieldsOf, missingFieldsIn, renderFields, resourceFromProperties } from '../internals/elements';
import { incompatibleCdk } from '../internals/version';
import { absentValue, TemplateToken } from '../tokens/template-token';
import { comparableName } from './casing';
import { findL1, L1Class } from './l1-classes';
import { onScratch } from './scratch';

export interface UnknownKey {
  /** Ends in the key. */
  readonly path: Path;
  /** The keys that the class knows at that place. */
  readonly known: string[];
}

/** An L1 that was built from properties, with what became of them. */
export interface Trial {
  readonly resource: CfnResource;
  readonly rendered: DataMap;
  readonly unknownKeys: UnknownKey[];
  /** The keys that hold `null`, which a class knows but leaves out. */
  readonly nulls: Path[];
  /** The maps and lists that the class took as free-form JSON. */
  readonly freeForm: unknown[];
}

/** Tries a value at one place of a class, and tells what the class said. */
export type Attempt = (candidate: unknown) => 'fits' | Error;

/** Builds an L1, and throws unless its fields show the properties truly and would render an edit. */
export function tryL1(l1Class: L1Class, scope: Construct, id: string, properties: DataMap): Trial {
  const resource = resourceFromProperties(l1Class, scope, id, properties);
  const fields = fieldsOf(resource);
  const tagField = TagManager.of(resource)?.tagPropertyName;
  if (tagField !== undefined) fields[tagField] = absentValue();
  const trial: Trial = { resource, rendered: renderFields(resource, fields), unknownKeys: [], nulls: [], freeForm: [] };
  survey(properties, trial.rendered, [], trial);
  // A union that matches no alternative is passed on raw, and may then render as an empty one.
  if (trial.unknownKeys.length > 0 && countLeaves(fields) > countLeaves(trial.rendered))
    throw new Error('a field would not be rendered');
  return trial;
}

function survey(given: unknown, rendered: unknown, path: (string | number)[], trial: Trial): void {
  if (typeof given === 'string' && typeof rendered === 'number' && Number(given) !== rendered)
    throw new Error('a number was read from part of a text');
  if (given === null && rendered === undefined) trial.nulls.push([...path]);
  if (!isList(given) && !isMap(given)) return;
  if (given === rendered) {
    trial.freeForm.push(given);
    return;
  }
  if (isList(given) ? !isList(rendered) : !isMap(rendered)) throw new Error('a list and a map were mixed up');
  for (const key of isList(given) ? given.keys() : Object.keys(given)) {
    path.push(key);
    if (Object.hasOwn(rendered as object, key))
      survey((given as DataMap)[key], (rendered as DataMap)[key], path, trial);
    else trial.unknownKeys.push({ path: [...path], known: Object.keys(rendered as object) });
    path.pop();
  }
}

export function countLeaves(value: unknown): number {
  if (value === undefined) return 0;
  if ((!isList(value) && !isMap(value)) || TemplateToken.copiedAs(value) !== undefined) return 1;
  return Object.values(value).reduce((sum: number, item) => sum + countLeaves(item), 0);
}

export function attemptFor(l1Class: L1Class): Attempt {
  return (properties) => {
    try {
      onScratch((scope, id) => tryL1(l1Class, scope, id, properties as DataMap));
      return 'fits';
    } catch (error) {
      return error as Error;
    }
  };
}

/** `map` with stand-ins for the required keys that it lacks; `undefined` if that doesn't make it fit. */
export function withRequired(map: DataMap, attempt: Attempt): DataMap | undefined {
  // The factory shows the names that it knows by reading them.
  const read = new Set<string>();
  const spy = (target: DataMap, key: string | symbol): unknown => {
    if (typeof key === 'string') read.add(key);
    return Reflect.get(target, key);
  };
  for (const filled = { ...map }; ;) {
    const failure = attempt(new Proxy(filled, { get: spy }));
    if (failure === 'fits') return filled;
    const missing = missingFieldsIn(failure).map(comparableName);
    const keys = [...read].filter(
      (key) => (filled[key] ?? undefined) === undefined && missing.includes(comparableName(key)),
    );
    if (keys.length === 0) return undefined;
    for (const key of keys) filled[key] = absentValue();
  }
}

export interface L1Profile {
  /** Stand-ins for the required properties. */
  readonly required: DataMap;
  /** The field that the class's tag manager renders. */
  readonly tagField?: string;
}

const profiles = new Map<L1Class, L1Profile>();

export function profileOf(l1Class: L1Class): L1Profile {
  let profile = profiles.get(l1Class);
  if (profile === undefined) {
    const required = withRequired({}, attemptFor(l1Class));
    if (required === undefined) throw incompatibleCdk(`the class for ${l1Class.CFN_RESOURCE_TYPE_NAME} can't be built`);
    const tagField = onScratch(
      (scope, id) => TagManager.of(resourceFromProperties(l1Class, scope, id, required))?.tagPropertyName,
    );
    profiles.set(l1Class, (profile = { required, tagField }));
  }
  return profile;
}

/** Runs `use` on a resource of this type that is in no app. */
export function onStandIn<T>(type: string, use: (standIn: CfnResource) => T): T {
  const l1Class = findL1(type)?.l1Class;
  if (l1Class === undefined) return onScratch((scope, id) => use(new CfnResource(scope, id, { type })));
  const { required } = profileOf(l1Class);
  return onScratch((scope, id) => use(resourceFromProperties(l1Class, scope, id, required)));
}
