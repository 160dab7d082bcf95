import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Linter } from 'eslint';
import { preProcessFile } from 'typescript';
import { parser } from 'typescript-eslint';
import layout from '../scripts/layout-rule';
import { ROOT } from './support/harness';

const LIB = join(ROOT, 'lib');

/** Each import between two files, types included. */
const imports = readdirSync(LIB, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    preProcessFile(readFileSync(join(LIB, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => [file, join(dirname(file), `${fileName}.ts`)]),
  );

/** What is left of the edges once every dead end has been taken away. */
function inCircles(edges: string[][]): string[][] {
  const [starts, ends] = [0, 1].map((side) => new Set(edges.map((edge) => edge[side])));
  const rest = edges.filter(([from, to]) => from !== to && starts.has(to) && ends.has(from));
  return rest.length === edges.length ? rest : inCircles(rest);
}

test('no files form a circle', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(inCircles(imports)).toEqual([]);
  expect(inCircles([...imports, [...imports[0]].reverse()])).toContainEqual(imports[0]);
});

test('no folders form a circle', () => {
  expect(inCircles(imports.map((edge) => edge.map((file) => dirname(file))))).toEqual([]);
});

test.each([
  ['template/model/x.ts', "import { a } from '../data/data';", []],
  ['template/model/x.ts', "import type { A } from '../checks/cycles';", ['may not import from template/checks/']],
  ['cdk/tree/x.ts', "type A = import('../../include/plan/plan').Plan;", ['may not import from include/plan/']],
  ['include/edits/x.ts', "export { a } from '../decode/build';", ['may not import from include/decode/']],
  ['template/checks/x.ts', "import type { Stack } from 'aws-cdk-lib';", ['may not import the CDK']],
  ['template/data/x.ts', "loadModule('aws-cdk-lib/aws-s3');", ['may not import the CDK']],
  ['cli/x.ts', "import { a } from '../undo/dry-run';", ['only the assertions']],
  ['other/x.ts', '', ['in no row']],
])('in %s, the layout rule judges %s', (file, code, faults) => {
  const config: any = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    plugins: { project: { rules: { layout } } },
    rules: { 'project/layout': 'error' },
  };
  const messages = new Linter({ cwd: ROOT }).verify(code, config, join(LIB, file)).map(({ message }) => message);
  expect(messages).toEqual(faults.map((fault) => expect.stringContaining(fault)));
});
