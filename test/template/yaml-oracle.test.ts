// The reader against the `yaml` package, and against JSON.parse. FUZZ_RUNS and FUZZ_SEED make a longer search.
import fc from 'fast-check';
import * as YAML from 'yaml';
import { Report } from '../../lib/template/diagnostics/report';
import { readText } from '../../lib/template/parse/read';
import { RandomYaml } from '../support/random-yaml';

const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 7), numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

/** As JSON, so that the order of keys counts; or else the errors. */
function ours(text: string) {
  const report = new Report();
  const root = readText(text, 'text', report)?.root;
  return report.errors.length > 0 ? report.errors : JSON.stringify(root);
}

function valueOf(node: any, document: YAML.Document): unknown {
  if (node === null) return null;
  if (YAML.isAlias(node)) return valueOf(node.resolve(document), document);
  const inner = (item: unknown) => valueOf(item, document);
  const value = YAML.isMap(node)
    ? Object.fromEntries(node.items.map((pair) => [inner(pair.key), inner(pair.value)]))
    : YAML.isSeq(node)
      ? node.items.map(inner)
      : node.value;
  return node.tag?.startsWith('!') ? { [`Fn::${node.tag.slice(1)}`]: value } : value;
}

test('documents that mix every style are read as the yaml package reads them', () => {
  const documents = fc.noBias(fc.infiniteStream(fc.nat(1 << 20))).map((numbers) => new RandomYaml(numbers).document());
  let refused = 0;
  const law = fc.property(documents, (text) => {
    const theirs = YAML.parseDocument(text, { logLevel: 'silent' });
    if (theirs.errors.length > 0) refused++;
    else expect(ours(text)).toBe(JSON.stringify(valueOf(theirs.contents, theirs)));
  });
  fc.assert(law, RUNS);
  expect(refused).toBeLessThan(RUNS.numRuns / 20);
});

const text = fc.oneof(
  fc.constantFrom('', 'yes', 'N', 'null', '5', '05', '8.0', '12:30', 'True', '2010-09-09', '${X}', '{{resolve:ssm:a}}'),
  fc.string({ unit: fc.constantFrom(...'ab -:#\'"\\/\n\t[]{},&*!|>%@?é😀', 'a\u00a0b'), maxLength: 12 }),
);
const trees = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.integer(), fc.constantFrom(true, false, null, 0.5, -2.25)),
    fc.array(tie('tree'), { maxLength: 3 }),
    fc.dictionary(text, tie('tree'), { maxKeys: 3, noNullPrototype: true }),
  ),
})).tree;

test('any value is read back in each style that the yaml package writes', () => {
  const styles = fc.record({
    defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
    defaultKeyType: fc.constantFrom(null, 'PLAIN', 'QUOTE_DOUBLE'),
    collectionStyle: fc.constantFrom('any', 'flow'),
    indent: fc.constantFrom(2, 4),
    indentSeq: fc.boolean(),
    lineWidth: fc.constantFrom(0, 20),
  });
  const law = fc.property(trees, styles, (value, style) => {
    const options = { version: '1.1', minContentWidth: 5, aliasDuplicateObjects: false, directives: true } as const;
    const written = YAML.stringify({ value }, { ...options, ...style });
    const theirs = YAML.parseDocument(written, { version: '1.1' });
    // That package doesn't read back all that it writes.
    fc.pre(theirs.errors.length === 0 && JSON.stringify(theirs.toJS()) === JSON.stringify({ value }));
    expect(ours(written)).toBe(JSON.stringify({ value }));
  });
  fc.assert(law, RUNS);
});

test('any JSON is read as JSON.parse reads it', () => {
  const law = fc.property(trees, fc.string({ unit: 'binary' }), fc.constantFrom('', ' ', '\t'), (tree, any, indent) => {
    expect(ours(JSON.stringify({ tree, any }, undefined, indent))).toBe(JSON.stringify({ tree, any }));
  });
  fc.assert(law, RUNS);
});
