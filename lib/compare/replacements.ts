import { loadModule } from '../loading/load-module';
import { asList, asMap, DataMap, findAt, isScalar, sameData, valueAt } from '../template/data/data';
import { keyOf, Place, Source } from '../template/diagnostics/place';
import { Report } from '../template/diagnostics/report';
import { isLoopKey } from '../template/language/intrinsics';
import { NameUse } from '../template/language/name-use';
import { rewriteEntry } from '../template/language/names';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { expandLoops } from '../template/model/loops';
import { Template } from '../template/model/template';

export interface Loss {
  readonly place: Place;
  readonly message: string;
}

/** The little that is used of the optional peer, so that its types aren't needed to build against this package. */
interface DiffModule {
  fullDiff(
    before: object,
    after: object,
  ): {
    resources: { changes: Record<string, { propertyUpdates: Record<string, { changeImpact?: string }> } | undefined> };
  };
}

const PEER = '@aws-cdk/cloudformation-diff';

function loadDiff(): DiffModule {
  try {
    return loadModule(PEER) as DiffModule;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error(`assertNoReplacements needs ${PEER}; install it with 'npm install --save-dev ${PEER}'`, { cause });
  }
}

/** What deploying `after` over `before` would or may delete or replace. */
export function findReplacements(beforeRoot: DataMap, afterRoot: DataMap, source: Source): Loss[] {
  const diff = loadDiff();
  const [before, after] = [expanded(beforeRoot, source), expanded(afterRoot, source)];
  const shifts = new Shifts(before, after);
  const losses = new Map<string, Loss>();
  const survivors: [ElementEntry, ElementEntry][] = [];
  for (const [name, old] of before.elements.Resources) {
    const now = after.elements.Resources.get(name);
    const loss = lossOfWhole(old, now, shifts);
    if (loss !== undefined) losses.set(name, loss);
    else if (now !== undefined) survivors.push([old, now]);
    if (loss !== undefined) shifts.resources.add(name);
  }
  // A replaced resource gets a new name, which may replace those that refer to it.
  for (let known = -1; known < shifts.resources.size;) {
    known = shifts.resources.size;
    for (const [old, now] of survivors.filter(([{ name }]) => !shifts.resources.has(name))) {
      const found = replacedBy(old, now, shifts, diff);
      for (const [index, loss] of found.entries()) losses.set(`${old.name} ${index}`, loss);
      if (found.length > 0) shifts.resources.add(old.name);
    }
  }
  const loops = before.carried
    .filter((entry) => entry.kind === 'generator')
    .filter(({ section, name, node }) => section === 'Resources' && !sameData(node, valueAt(afterRoot, section, name)));
  const unknowable = loops.map(({ name, place }) => ({
    place: keyOf(place),
    message: `the resources of ${name} may be deleted or replaced: it changes, and ${isLoopKey(name) ? 'its collection' : 'its result'} is not known`,
  }));
  return [...losses.values(), ...unknowable];
}

function expanded(root: DataMap, source: Source): Template {
  const ignored = new Report();
  return expandLoops(Template.of([{ root, place: { source, path: [] } }], ignored), new Map(), ignored);
}

function lossOfWhole(old: ElementEntry, now: ElementEntry | undefined, shifts: Shifts): Loss | undefined {
  const subject = `${old.name} (${typeOf(old)})`;
  if (now === undefined) {
    const isRetained = valueAt(old.node, 'DeletionPolicy') === 'Retain';
    return {
      place: keyOf(old.place),
      message: `${subject} ${isRetained ? 'will be removed from the stack, though retained' : 'will be deleted'}`,
    };
  }
  if (typeOf(now) !== typeOf(old))
    return {
      place: keyOf(old.place, 'Type'),
      message: `${subject} will be replaced, because its Type becomes ${typeOf(now)}`,
    };
  const condition = valueAt(now.node, 'Condition');
  if (
    condition === undefined ||
    (sameData(condition, valueAt(old.node, 'Condition')) && !shifts.conditions.has(condition as string))
  )
    return undefined;
  return { place: keyOf(old.place, 'Condition'), message: `${subject} may be deleted, because its Condition changes` };
}

function replacedBy(old: ElementEntry, now: ElementEntry, shifts: Shifts, diff: DiffModule): Loss[] {
  const marked = shifts.mark(now);
  if (sameData(old.node, marked)) return [];
  const only = (node: unknown): object => ({
    Resources: { Resource: { Type: typeOf(old), Properties: valueAt(node, 'Properties') ?? {} } },
  });
  const impactsOf = (node: unknown): Record<string, { changeImpact?: string }> =>
    diff.fullDiff(only(old.node), only(node)).resources.changes.Resource?.propertyUpdates ?? {};
  const direct = impactsOf(now.node);
  return Object.entries(impactsOf(marked)).flatMap(([property, { changeImpact }]) => {
    if (changeImpact !== 'WILL_REPLACE' && changeImpact !== 'MAY_REPLACE') return [];
    const isDirect = Object.hasOwn(direct, property);
    const verb = isDirect && changeImpact === 'WILL_REPLACE' ? 'will' : 'may';
    const cause = isDirect ? 'changes' : 'depends on a resource, condition or mapping that changes';
    return [
      {
        place: keyOf(old.place, 'Properties', property),
        message: `${old.name} (${typeOf(old)}) ${verb} be replaced, because ${property} ${cause}`,
      },
    ];
  });
}

/** The names whose values differ between two templates. `cdk diff` compares only the text of a property. */
class Shifts {
  readonly resources = new Set<string>();
  readonly conditions = new Set<string>();

  constructor(
    private readonly before: Template,
    private readonly after: Template,
  ) {
    for (let known = -1; known < this.conditions.size;) {
      known = this.conditions.size;
      for (const [name, { node, uses }] of after.elements.Conditions) {
        const isSame =
          sameData(node, before.elements.Conditions.get(name)?.node) && !uses.some((use) => this.affects(use, node));
        if (!isSame) this.conditions.add(name);
      }
    }
  }

  /** The node with other names in place of those that have shifted, so that a comparison of text sees them. */
  mark(entry: ElementEntry): unknown {
    return rewriteEntry(entry, (use) =>
      use.site !== 'script' && this.affects(use, entry.node) ? { name: `${use.name}Changed` } : undefined,
    );
  }

  private affects({ kind, name, path }: NameUse, node: unknown): boolean {
    if (kind === 'condition') return this.conditions.has(name);
    if (kind !== 'mapping') return this.resources.has(name);
    const [, ...keys] = asList(valueAt(node, ...path.slice(0, -1))).slice(0, 3);
    const [old, now] = [this.before, this.after].map(({ elements }) => asMap(elements.Mappings.get(name)?.node));
    return findAt(
      old,
      keys.map((key) => (isScalar(key) ? String(key) : '*')),
    ).some((cell) => !sameData(cell.value, valueAt(now, ...cell.path)));
  }
}
