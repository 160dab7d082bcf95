import {
  asList,
  asMap,
  DataMap,
  isEmptyMap,
  isList,
  isScalar,
  Path,
  sameData,
  valueAt,
} from '../../template/data/data';
import { formatPath, formatPlace } from '../../template/diagnostics/format';
import { below, keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { isDataMap, isLoopKey } from '../../template/language/intrinsics';
import { isSection } from '../../template/language/sections';
import { typeOf } from '../../template/model/attributes';
import { CarriedEntry, ElementEntry, Entry, nameOf } from '../../template/model/entry';
import { LANGUAGE_EXTENSIONS, SAM } from '../../template/model/transforms';
import { IMPLICIT_APIS, usesImplicitApi } from '../../template/sam/events';
import { SAM_PREFIX } from '../../template/sam/schema';
import { StackInclude } from '../finished/stack-include';

export const CONFLICT_REMEDY = "set 'preserveLogicalIds: false' on one of the includes";

interface Part {
  readonly entry: CarriedEntry;
  readonly node: unknown;
  readonly include: StackInclude;
}

/** Adds what has no construct (other sections, loops and `Fn::Transform`) to what the stack has assembled. */
export function addSharedSections(assembled: DataMap, includes: readonly StackInclude[], faults: Report): DataMap {
  const template = { ...assembled };
  const parts = includes.flatMap((include) => {
    const { plan, namespace } = include;
    const nodeOf = (entry: Entry): unknown =>
      plan.holdsTokens ? namespace.stack.resolve(namespace.renamed(entry)) : namespace.renamed(entry);
    return plan.template.carried.map((entry) => ({ entry, node: nodeOf(entry), include }));
  });
  parts.forEach((part, index) => {
    const { section } = part.entry;
    const name = nameOf(part.entry);
    const existing = valueAt(template, section);
    // Finding a position parses the file again, so it waits for a clash.
    const rival = (): string => {
      const earlier = parts.slice(0, index).find(({ entry }) => entry.section === section && nameOf(entry) === name);
      return earlier === undefined ? "the stack's own" : `the one at ${formatPlace(keyOf(earlier.entry.place))}`;
    };
    if (name !== undefined) {
      const twin = valueAt(existing, name);
      if (twin !== undefined && (section === 'Resources' || !sameData(twin, part.node))) {
        const message = `'${name}' clashes with ${rival()}${isLoopKey(name) ? `; set 'expandLoops', and ${CONFLICT_REMEDY}` : ''}`;
        faults.add('INCLUDE_CONFLICT', keyOf(part.entry.place), message);
      }
      template[section] = { ...asMap(existing), [name]: part.node };
    } else if (section !== 'Transform') {
      template[section] = mergeSection(existing, part, rival, faults);
    }
  });
  const transforms = [
    ...parts.filter(({ entry }) => entry.section === 'Transform').map(({ node }) => node),
    assembled.Transform,
  ];
  if (transforms.length > 1) template.Transform = transforms.reduce(mergeTransforms);
  if (includes.length > 1) warnOfSharedSam(parts, includes);
  return template;
}

function mergeSection(existing: unknown, { entry, node, include }: Part, rival: () => string, faults: Report): unknown {
  const { section } = entry;
  if (existing === undefined || existing === null) return node;
  if (node === null || section === 'AWSTemplateFormatVersion' || (isSection(section) && isEmptyMap(node)))
    return existing;
  if (section === 'Description' && isScalar(existing) && isScalar(node)) {
    return `\n${String(existing)}\n`.includes(`\n${String(node)}\n`)
      ? existing
      : `${String(existing)}\n${String(node)}`;
  }
  const combine = (first: unknown, second: unknown, path: Path): unknown => {
    if (first === undefined || sameData(first, second)) return second;
    if (isDataMap(first) && isDataMap(second)) {
      return {
        ...first,
        ...Object.fromEntries(
          Object.entries(second).map(([key, value]) => [key, combine(valueAt(first, key), value, [...path, key])]),
        ),
      };
    }
    const place = below(entry.place, ...path);
    const difference = (): string => `${formatPath([section, ...path])} differs from ${rival()}`;
    if (section !== 'Metadata') {
      const message = `${difference()}, and a stack has only one '${section}' section; make them agree, or use two stacks`;
      faults.add('INCLUDE_CONFLICT', place, message);
    } else if (isList(first) && isList(second))
      return [...first, ...second.filter((item) => !first.some((other) => sameData(item, other)))];
    else include.plan.report.add('SHARED_SECTION', place, `${difference()}, which is kept`);
    return first;
  };
  return combine(existing, node, []);
}

/** Keeps the order and form of the first, and fits in what only the second has. */
function mergeTransforms(first: unknown, second: unknown): unknown {
  const merged = [...asList(first)];
  const indexOf = (transform: unknown): number => merged.findIndex((other) => sameData(other, transform));
  asList(second).forEach((transform, index, all) => {
    if (indexOf(transform) >= 0) return;
    const successors = [...all.slice(index + 1), ...(transform === LANGUAGE_EXTENSIONS ? [SAM] : [])];
    merged.splice(Math.min(merged.length, ...successors.map(indexOf).filter((at) => at >= 0)), 0, transform);
  });
  if (merged.length === asList(first).length) return first;
  return asList(first).length === 0 ? second : merged;
}

/** SAM has one `Globals` section and one implicit API of each kind per stack, so includes affect each other. */
function warnOfSharedSam(parts: readonly Part[], includes: readonly StackInclude[]): void {
  const globals = parts.filter(({ entry }) => entry.section === 'Globals');
  const resourcesOf = ({ plan }: StackInclude): ElementEntry[] => [...plan.template.elements.Resources.values()];
  for (const { entry, node, include } of globals) {
    for (const [kind, defaults] of Object.entries(asMap(node))) {
      const strangers = includes.filter(
        (other) => !globals.some((part) => part.include === other && sameData(valueAt(part.node, kind), defaults)),
      );
      const reached = strangers.flatMap(resourcesOf).find((resource) => typeOf(resource) === SAM_PREFIX + kind);
      if (reached === undefined) continue;
      const message = `these Globals also reach '${reached.name}' at ${formatPlace(keyOf(reached.place))}, because the two includes share a stack`;
      include.plan.report.add('SHARED_SECTION', keyOf(entry.place, kind), message);
    }
  }
  for (const api of IMPLICIT_APIS) {
    const users = includes.flatMap((include) =>
      resourcesOf(include)
        .filter(({ node }) => usesImplicitApi(node, api))
        .slice(0, 1)
        .map((entry) => ({ include, entry })),
    );
    for (const { include, entry } of users.slice(1)) {
      const message = `the events of '${entry.name}' share ${api.id} with those of another include, because SAM makes one per stack`;
      include.plan.report.add('SHARED_SECTION', keyOf(entry.place), message);
    }
  }
}
