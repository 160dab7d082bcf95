import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { TemplateError } from '../../lib';
import { fixture, include, newApp, newStack, readIndependently } from '../support/harness';

// FUZZ_RUNS and FUZZ_SEED make a longer search.
const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 7),
  numRuns: Number(process.env.FUZZ_RUNS ?? 600),
  endOnFailure: true,
};

const files = readdirSync(fixture(''), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.yaml$|template\.json$/.test(name))
  .sort();
const texts = files.map((name) => readFileSync(fixture(name), 'utf8'));
// The large fixtures reach the most code, so they come up as often as all the cases together.
const anyText = fc.oneof(
  fc.constantFrom(...texts),
  fc.constantFrom(...texts.filter((_, index) => dirname(dirname(files[index])) !== 'cases')),
);
const options = fc.record({ preserveLogicalIds: fc.boolean(), expandLoops: fc.boolean() });

function survives(templateBody: string, props: object) {
  try {
    expect(
      typeof include({ templateBody, ...props }, {}, newStack(newApp({ outdir: process.env.TEST_FOLDER }))).output(),
    ).toBe('object');
  } catch (error) {
    if (!(error instanceof TemplateError))
      throw new Error(`${(error as Error).stack}\n${templateBody}`, { cause: error });
    expect(error.diagnostics[0].line).toBeGreaterThan(0);
  }
}

test('a template with damaged text is included or gets a TemplateError', () => {
  const pieces = [
    '',
    '\n',
    ' ',
    '\t',
    ': ',
    '- ',
    '[',
    ']',
    '{',
    '}',
    ',',
    '"',
    "'",
    '|',
    '>',
    '#',
    '&a ',
    '*a',
    '<<: ',
    '!Ref ',
    '!Sub ',
    '!If ',
    '${',
    '---\n',
    '? ',
    '0',
    '~',
    '\\',
    '__proto__',
  ];
  const damage = fc.array(fc.tuple(fc.nat(1 << 20), fc.nat(12), fc.constantFrom(...pieces)), {
    minLength: 1,
    maxLength: 3,
  });
  const law = fc.property(anyText, damage, options, (text, changes, props) => {
    survives(
      changes.reduce(
        (all, [at, length, piece]) => all.slice(0, at % all.length) + piece + all.slice((at % all.length) + length),
        text,
      ),
      props,
    );
  });
  fc.assert(law, RUNS);
});

test('a template with wrong values is included or gets a TemplateError', () => {
  const values: unknown[] = [
    null,
    '',
    'constructor',
    'a.b',
    5,
    true,
    [],
    [null],
    [[]],
    {},
    { toString: 1 },
    { Type: 1 },
    { Ref: {} },
    { Ref: 'AWS::NoValue' },
    { 'Fn::If': [] },
    { 'Fn::Sub': ['${a}', { a: [] }] },
    { 'Fn::GetAtt': [{ Ref: 'AWS::Region' }, {}] },
    { 'Fn::Transform': { Name: 'M' } },
    { 'Fn::ForEach::L': ['X', ['a'], { '${X}': 1 }] },
  ];
  const keys = [
    '__proto__',
    'constructor',
    '',
    'a/b',
    'Ref',
    'Type',
    'Properties',
    'Tags',
    'Condition',
    'Default',
    'Fn::Transform',
    'Fn::ForEach::L',
  ];
  const slotsIn = (node: any): [any, string][] =>
    typeof node === 'object' && node !== null
      ? Object.keys(node).flatMap((key): [any, string][] => [[node, key], ...slotsIn(node[key])])
      : [];
  const damage = fc.array(
    fc.tuple(fc.nat(1 << 20), fc.constantFrom<unknown>(...values), fc.option(fc.constantFrom(...keys), { freq: 2 })),
    { minLength: 1, maxLength: 3 },
  );
  const law = fc.property(anyText, damage, options, fc.boolean(), (text, changes, props, hasMacro) => {
    let template;
    try {
      template = readIndependently(text);
    } catch {
      fc.pre(false);
    }
    for (const [at, value, newKey] of changes) {
      const slots = slotsIn(template);
      const [owner, key] = slots[at % slots.length];
      const isRenamed = newKey !== null && !Array.isArray(owner);
      Object.defineProperty(owner, isRenamed ? newKey : key, {
        value: JSON.parse(JSON.stringify(isRenamed ? (owner[key] ?? null) : value)),
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    // A macro excuses any structure, so the later stages get to see the damage.
    survives(JSON.stringify(hasMacro ? { ...template, Transform: 'Macro' } : template), props);
  });
  fc.assert(law, RUNS);
});
