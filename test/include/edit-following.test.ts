// Unknown keys and functions follow the value that holds them. The model is the written properties as plain data, on
// which each edit is repeated. EDIT_TEMPLATES names a folder of further templates to try.
import { Lazy, TagManager, Token } from 'aws-cdk-lib';
import * as fc from 'fast-check';
import { comparableName } from '../../lib/cdk/classes/casing';
import { fieldsOf } from '../../lib/cdk/internals/elements';
import { findTemplates } from '../../lib/cli/common/find-templates';
import { codes, fixture, include } from '../support/harness';
import { canClone, isList, isMap, meaningOf, Pick, pickerFor, runs, spread, stepsOf } from '../support/random-edits';

interface Slot {
  readonly owner: any;
  readonly key: string;
}

/** One value, in a field and in the model. Values of one `kind` can take each other's place. */
interface Spot {
  readonly field: Slot;
  readonly model: Slot;
  readonly kind: string;
}

const read = ({ owner, key }: Slot) => owner[key];
const write = ({ owner, key }: Slot, value: unknown) => (owner[key] = value);
const SIDES = ['field', 'model'] as const;

function spotsIn(fields: any, names: string[], model: any, kind: string): Spot[] {
  return Object.keys(model ?? {}).flatMap((key) => {
    const name = names.includes(key) ? key : names.find((each) => comparableName(each) === comparableName(key));
    if (name === undefined || fields[name] === undefined || fields[name] === null) return [];
    const value = fields[name];
    const spot = {
      field: { owner: fields, key: name },
      model: { owner: model, key },
      kind: `${kind}.${isList(model) ? '*' : key}`,
    };
    return [spot, ...(isList(value) || isMap(value) ? spotsIn(value, Object.keys(value), model[key], spot.kind) : [])];
  });
}

function spotsOf(resources: Record<string, any>, model: any): Spot[] {
  return Object.entries(resources).flatMap(([id, resource]) => {
    // Tags have rules of their own, which the other property covers.
    const names = Object.keys(fieldsOf(resource)).filter((name) => name !== TagManager.of(resource)?.tagPropertyName);
    return spotsIn(resource, names, model.Resources[id].Properties, resource.cfnResourceType);
  });
}

type Edit = [fits: (value: any) => boolean, edit: (spot: Spot, pick: Pick, all: Spot[]) => unknown];

const onBoth = (change: (value: any) => unknown) => (spot: Spot) =>
  SIDES.forEach((side) => write(spot[side], change(read(spot[side]))));
const isWhole = (value: any) => isList(value) || isMap(value);
const isText = (value: any) => typeof value === 'string' && /^[A-Za-z]/.test(value) && !Token.isUnresolved(value);

const EDITS: Record<string, Edit> = {
  set: [(value) => isText(value) && !/^(true|false)$/i.test(value), onBoth((text) => `${text}+`)],
  spread: [isWhole, onBoth(spread)],
  clone: [canClone, onBoth((value) => structuredClone(value))],
  reverse: [isList, onBoth((list) => list.reverse())],
  splice: [(value) => isList(value) && value.length > 1, onBoth((list) => list.slice(1))],
  lazy: [
    () => true,
    ({ field }) => {
      const value = read(field);
      write(field, Lazy.any({ produce: () => (isList(value) ? value.map(spread) : spread(value)) }));
    },
  ],
  copyItem: [
    isList,
    (to, pick, all) => {
      const from = pick(all.filter(({ kind }) => kind === `${to.kind}.*`));
      const end = pick(['push', 'unshift']);
      if (from !== undefined) for (const side of SIDES) read(to[side])[end](spread(read(from[side])));
    },
  ],
  // A map that is assigned over another keeps that one's unknown keys, so it goes only where its key is free.
  moveToFreeKey: [
    isMap,
    (to, pick, all) => {
      const isFree = ({ kind, model }: Spot) => kind === `${to.kind}.${model.key}` && !(model.key in read(to.model));
      const from = pick(all.filter(isFree));
      if (from !== undefined) for (const side of SIDES) read(to[side])[from[side].key] = read(from[side]);
    },
  ],
  move: [
    (value) => !isMap(value),
    (to, pick, all) => {
      const from = pick(all.filter(({ kind, field }) => kind === to.kind && !isMap(read(field))));
      for (const side of SIDES) write(to[side], read(from[side]));
    },
  ],
};

function holds(templateFile: string, usualRuns: number) {
  const props = { templateFile, allowCyclicalReferences: true };
  const untouched = include(props).output();
  const law = fc.property(stepsOf(Object.keys(EDITS)), (steps) => {
    const { included, output } = include(props);
    const model = structuredClone(untouched);
    for (const step of steps) {
      const [[fits, edit], pick, all] = [EDITS[step.kind], pickerFor(step), spotsOf(included.resources, model)];
      const spot = pick(all.filter(({ field }) => fits(read(field))));
      if (spot !== undefined) edit(spot, pick, all);
    }
    const actual = output();
    // A key can go to another alternative of a union, whose class then leaves it out, with a warning.
    const mayMix = steps.some(({ kind }) => kind === 'moveToFreeKey');
    fc.pre(!(mayMix && codes(included.diagnostics).includes('EDIT_IGNORED')));
    expect(meaningOf(actual)).toEqual(meaningOf(model));
  });
  fc.assert(law, runs(usualRuns));
}

test('unknown keys and functions follow their values', () => holds(fixture('unknown-keys.yaml'), 150));

for (const file of process.env.EDIT_TEMPLATES ? findTemplates(process.env.EDIT_TEMPLATES) : [])
  test(`and so they do in ${file}`, () => holds(file, 2));
