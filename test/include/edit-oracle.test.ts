// Any sequence of edits means on an included resource what it means on a hand-written L1.
import * as cdk from 'aws-cdk-lib';
import * as helpers from 'aws-cdk-lib/core/lib/helpers-internal';
import * as fc from 'fast-check';
import { HAND_WRITTEN } from '../support/hand-written';
import { include, newStack, synth } from '../support/harness';
import {
  canClone,
  isList,
  isMap,
  meaningOf,
  Pick,
  pickerFor,
  runs,
  spread,
  Step,
  stepsOf,
} from '../support/random-edits';

type Sample = (typeof HAND_WRITTEN)[number];

/** Two resources of one class, and two that they can depend on. `A` depends on `X` from the start. */
interface World {
  readonly stack: cdk.Stack;
  readonly sample: Sample;
  readonly pair: any[];
  readonly others: cdk.CfnResource[];
  /** The properties as they were written, from which override paths are taken. */
  readonly written: any;
  /** What holds each resource's tag field, under `tagField`. */
  readonly tagHolders: any[];
  readonly tagField: string;
}

interface Spot {
  readonly owner: any;
  readonly key: string;
  readonly path: string[];
}

function spotsIn(owner: any, keys = Object.keys(owner).sort(), path: string[] = []): Spot[] {
  return keys
    .filter((key) => owner[key] !== undefined)
    .flatMap((key) => [
      { owner, key, path: [...path, key] },
      ...(isList(owner[key]) || isMap(owner[key]) ? spotsIn(owner[key], undefined, [...path, key]) : []),
    ]);
}

const fieldNames = ({ props }: Sample) => Object.keys(props(0)).filter((name) => name !== 'tags');
const spotsOf = ({ pair, sample }: World) => pair.flatMap((resource) => spotsIn(resource, fieldNames(sample)));
const kindOf = ({ path }: Spot) => path.join('.').replace(/\d+/g, '*');
const another = (value: any) => (typeof value === 'boolean' ? !value : value + (typeof value === 'number' ? 1 : '+'));
const lazy = (value: any) => cdk.Lazy.any({ produce: () => spread(value) });
const priorities = [0, 10, 49, 50, 51, 100, 200, 300];
const tagKeys = ['team', 'app', 'new', 'other'];

/** An edit to one value of the fields, among those that `fits`. */
const at =
  (fits: (value: any) => boolean, edit: (spot: Spot, pick: Pick, world: World) => unknown) =>
  (world: World, pick: Pick) => {
    const spot = pick(spotsOf(world).filter(({ owner, key }) => fits(owner[key])));
    if (spot !== undefined) edit(spot, pick, world);
  };
const replace = (fits: (value: any) => boolean, change: (value: any) => unknown) =>
  at(fits, ({ owner, key }) => (owner[key] = change(owner[key])));
const always = () => true;
const isScalar = (value: any) => typeof value !== 'object';

/** A new value of the kind that belongs at `kind`. */
const fresh = ({ sample }: World, kind: string, pick: Pick) =>
  pick(
    spotsIn(sample.props(7))
      .filter((spot) => kindOf(spot) === kind)
      .map(({ owner, key }) => owner[key]),
  );

/** The paths that were overridden with a function. A plain L1 would take a path into one for a key of that function. */
const functionPaths = new WeakMap<object, string[]>();

function override({ pair, written }: World, pick: Pick) {
  // Indices into tags count as written here, and as sorted on a plain L1.
  const { owner, key, path } = pick(
    spotsIn(written).filter((spot) => spot.path[0] !== 'Tags' || spot.path.length === 1),
  );
  const [resource, value, name] = [pick(pair), structuredClone(owner[key]), path.join('.')];
  const forms: [string, unknown][] = [
    [name, undefined],
    [name, value],
    [name, { Ref: 'AWS::Region' }],
    [name, cdk.Lazy.string({ produce: () => 'late' })],
  ];
  if (isScalar(value)) forms.push([name, another(value)], [name, null]);
  if (isMap(value))
    forms.push(
      [`${name}.New`, 1],
      [`${name}.New.Inner`, [1]],
      [`${name}.New.Inner`, undefined],
      [`${name}.a\\.b`, 1],
      [name, { New: { Other: 2 } }],
      [name, { [Object.keys(value)[0]]: undefined }],
    );
  if (isList(value) && key !== 'Tags')
    forms.push(
      [name, value.slice(1)],
      [`${name}.${value.length}`, value[0]],
      [`${name}.9`, 'far'],
      [`${name}.9`, undefined],
      [name, { 0: 'first' }],
    );
  const [target, given] = pick(forms);
  const functions = functionPaths.get(resource) ?? [];
  if (functions.some((each) => target.startsWith(`${each}.`))) return;
  if (isMap(given) && 'Ref' in (given as object)) functionPaths.set(resource, [...functions, target]);
  if (given === undefined && pick([true, false])) resource.addPropertyDeletionOverride(target);
  else resource.addOverride(`Properties.${target}`, given);
}

function tagField({ tagHolders, tagField: field, sample }: World, pick: Pick) {
  const holder = pick(tagHolders);
  const [key, example] = [pick(tagKeys), sample.props(0).tags ?? [{}]];
  const now = (holder[field] ??= isList(example) ? [] : {});
  const other = structuredClone(tagHolders.find((each) => each !== holder)[field]);
  const added = isList(now) ? [...now, { ...example[0], key, value: 'field' }] : { ...now, [key]: 'field' };
  pick([
    () => (holder[field] = added),
    () => (holder[field] = undefined),
    () => (holder[field] = other),
    () => Object.assign(now, added),
    () => (isList(now) ? now.reverse().pop() : delete now[key]),
  ])();
}

const EDITS: Record<string, (world: World, pick: Pick) => unknown> = {
  set: replace(isScalar, another),
  unset: at(always, ({ owner, key }) => (owner[key] = undefined)),
  restate: at(always, (spot, pick, world) => (spot.owner[spot.key] = fresh(world, kindOf(spot), pick))),
  push: at(isList, (spot, pick, world) =>
    spot.owner[spot.key][pick(['push', 'unshift'])](fresh(world, `${kindOf(spot)}.*`, pick)),
  ),
  duplicate: at(isList, ({ owner, key }, pick) => owner[key].unshift(spread(pick(owner[key])))),
  splice: at(isList, ({ owner, key }, pick) => owner[key].splice(pick([0, 1, 2]), 1)),
  reverse: at(isList, ({ owner, key }) => owner[key].reverse()),
  spread: replace(always, spread),
  clone: replace(canClone, (value) => structuredClone(value)),
  lazy: replace(always, lazy),
  move: at(always, (to, pick, world) => {
    const isAlike = (from: Spot) =>
      kindOf(from) === kindOf(to) ||
      ([from, to].every(({ owner, key }) => typeof owner[key] === 'string' || typeof owner[key][0] === 'string') &&
        typeof from.owner[from.key] === typeof to.owner[to.key]);
    const from = pick(spotsOf(world).filter(isAlike));
    [to.owner[to.key], from.owner[from.key]] = [from.owner[from.key], pick([from.owner[from.key], to.owner[to.key]])];
  }),
  override,
  overrideTwice: (world, pick) => {
    // Two overrides near each other are where a log and a tree could part.
    const near = {
      ...world,
      written: Object.fromEntries([pick(Object.entries(world.written))]),
      pair: [pick(world.pair)],
    };
    override(near, pick);
    override(near, (options) => pick([...options].reverse()));
  },
  attribute: ({ pair }, pick) =>
    pick<(resource: cdk.CfnResource) => unknown>([
      (resource) => resource.addMetadata('note', { lower: [1] }),
      (resource) => resource.addOverride('Metadata.note.more', 2),
      (resource) => resource.addDeletionOverride(pick(['Metadata.note', 'DeletionPolicy', 'DependsOn', 'Properties'])),
      (resource) => resource.applyRemovalPolicy(cdk.RemovalPolicy.RETAIN),
      (resource) => (resource.cfnOptions.updatePolicy = { autoScalingReplacingUpdate: { willReplace: true } }),
    ])(pick(pair)),
  tagField,
  tagManager: ({ pair }, pick) => {
    const manager = cdk.TagManager.of(pick(pair))!;
    if (pick([true, false])) manager.setTag(pick(tagKeys), 'manager', pick(priorities), pick([true, false]));
    else manager.removeTag(pick(tagKeys), pick(priorities));
  },
  tagsOf: ({ stack, pair }, pick) => {
    const [tags, key, priority] = [
      cdk.Tags.of(pick([stack, ...pair])),
      pick(tagKeys),
      pick([undefined, ...priorities]),
    ];
    if (pick([true, false])) tags.add(key, `aspect-${priority}`, { priority });
    else tags.remove(key, { priority });
  },
  dependency: ({ pair, others }, pick) => {
    const [resource, target] = [pick(pair), pick(others)];
    // A written dependency is on the resource and on its node at once, so it takes both calls to remove it from both.
    pick([
      () => resource.addDependency(target),
      () => resource.node.addDependency(target),
      () => [resource.removeDependency(target), resource.node.removeDependency(target)],
    ])();
  },
  mixin: ({ pair, sample }, pick) => {
    const { CfnPropsMixin } = helpers as any;
    if (CfnPropsMixin === undefined) return;
    const field = pick(fieldNames(sample));
    const resource = pick(pair);
    const { PropertyMergeStrategy: merge, ArrayMergeStrategy: arrays } = cdk as any;
    const strategy = pick([merge.override(), merge.combine(), merge.combine({ arrays: arrays.append() })]);
    // A mixin takes a lazy value apart, on any L1.
    if (canClone(resource[field]))
      resource.with(new CfnPropsMixin(sample.l1Class, { [field]: sample.props(8)[field] }, { strategy }));
  },
};

function play(world: World, steps: Step[]) {
  for (const step of steps) EDITS[step.kind](world, pickerFor(step));
}

function handWritten(sample: Sample, written: any, steps: Step[]) {
  const stack = newStack();
  const props = [0, 1].map(sample.props);
  // An older class reads its tags only in its constructor, so there the edits of the field come first.
  const rest = steps.filter(({ kind }) => kind !== 'tagField');
  play(
    { sample, tagHolders: props, tagField: 'tags' } as World,
    steps.filter((step) => !rest.includes(step)),
  );
  const pair = ['A', 'B'].map((id, n) => new sample.l1Class(stack, id, props[n]));
  const others = ['X', 'Y'].map((id) => new cdk.CfnResource(stack, id, { type: 'Custom::Other' }));
  pair[0].addDependency(others[0]);
  play({ stack, sample, pair, others, written } as World, rest);
  return synth(stack);
}

function included(sample: Sample, source: any, steps: Step[]) {
  // Quoting the numbers and booleans gives the merge spellings to keep.
  const { stack, resource, output } = include({ templateBody: JSON.stringify(meaningOf(source)) });
  const pair = ['A', 'B'].map(resource);
  const tagField = cdk.TagManager.isTaggableV2(pair[0]) ? 'tags' : 'tagsRaw';
  const written = source.Resources.A.Properties;
  play({ stack, sample, pair, others: ['X', 'Y'].map(resource), written, tagHolders: pair, tagField }, steps);
  return output();
}

function outcome(synthesize: () => any) {
  try {
    const { Resources } = meaningOf(synthesize());
    for (const resource of Object.values<any>(Resources)) {
      if (resource.DependsOn !== undefined) resource.DependsOn.sort();
      if (Array.isArray(resource.Properties?.Tags))
        resource.Properties.Tags.sort((a: any, b: any) => a.Key.localeCompare(b.Key));
    }
    return Resources;
  } catch (error) {
    return /required but missing|should be a|EDIT_NOT_APPLICABLE/.exec((error as Error).message)?.[0] ?? error;
  }
}

function withoutEmpty(value: any): any {
  if (!isList(value) && !isMap(value)) return value;
  const entries = Object.entries(value)
    .map(([key, item]) => [key, withoutEmpty(item)])
    .filter(([, item]) => item !== undefined);
  if (entries.length === 0) return undefined;
  return isList(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** The share of trials that may end in a refusal. Without a bound, refusing every edit would pass. */
const MOST_REFUSED = 0.02;

test.each(HAND_WRITTEN.map((sample) => [sample.l1Class.CFN_RESOURCE_TYPE_NAME, sample]))('%s', (_, sample) => {
  const source = handWritten(sample, undefined, []);
  const counts = { trials: 0, refused: 0 };
  const law = fc.property(stepsOf(Object.keys(EDITS)), (steps) => {
    const expected = outcome(() => handWritten(sample, source.Resources.A.Properties, steps));
    const actual = outcome(() => included(sample, source, steps));
    counts.trials++;
    if (actual === 'EDIT_NOT_APPLICABLE') counts.refused++;
    // An index where no list is gives a plain L1 a map keyed by it, and a key where a list is gets lost there.
    // Those differ on purpose, and overrides.test.ts has the right values. Only overrides may be refused.
    const isRefusedOverride = actual === 'EDIT_NOT_APPLICABLE' && steps.some(({ kind }) => kind.startsWith('override'));
    fc.pre(!/"\d":/.test(JSON.stringify(expected)) && !isRefusedOverride);
    // A map that overrides empty always goes here. A plain L1 keeps it if its class knows further keys.
    const tidy = steps.some(({ kind }) => kind.startsWith('override')) ? withoutEmpty : (same: unknown) => same;
    expect(tidy(actual)).toEqual(tidy(expected));
  });
  fc.assert(law, { ...runs(80), maxSkipsPerRun: 0.25 });
  expect(counts.refused / counts.trials).toBeLessThanOrEqual(MOST_REFUSED);
});
