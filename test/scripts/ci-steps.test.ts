// Runs a copy of .ci/run in a clone whose npm, npx and checks are stand-ins, to see what it starts and what it reports.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folderWith, ROOT } from '../support/harness';

const STAND_IN = `#!/usr/bin/env bash
[ "$1" = scripts/corpus-folder.js ] && exec "$REAL_NODE" "$1"
echo "ran $*"
[ "$*" != "$FAILING" ]
`;
const [FETCHED, SHARED] = ['clone/corpus/a.yaml', 'shared/corpus/a.yaml'];

function runSteps(steps: string[], present: string[] = [], failing = '', change = (script: string) => script) {
  const commands = ['bin/node', 'bin/npm', 'bin/npx'];
  const folder = realpathSync(
    folderWith(
      Object.fromEntries([
        ['clone/.ci/run', change(readFileSync(join(ROOT, '.ci/run'), 'utf8'))],
        ['clone/scripts/corpus-folder.js', readFileSync(join(ROOT, 'scripts/corpus-folder.js'))],
        ...commands.map((file) => [file, STAND_IN]),
        ...present.map((file) => [file, '']),
      ]),
    ),
  );
  for (const file of commands) chmodSync(join(folder, file), 0o755);
  const env = {
    PATH: join(folder, 'bin') + delimiter + process.env.PATH,
    REAL_NODE: process.execPath,
    FAILING: failing,
  };
  const { status, stdout } = spawnSync('bash', ['clone/.ci/run', ...steps], { cwd: folder, env, encoding: 'utf8' });
  const outcomes = [...stdout.matchAll(/^== (.*) \(\d+ s\)$/gm)].map(([, outcome]) => outcome);
  return { status, outcomes, log: stdout.replaceAll(folder, '') };
}

test.each([
  [
    [],
    [
      'corpus skipped, as there is no corpus',
      'shared skipped, as there is no ../shared',
      'eject passed without the corpus',
    ],
  ],
  [[FETCHED], ['corpus passed', 'shared skipped, as there is no ../shared', 'eject passed']],
  [[SHARED], ['corpus passed', 'shared passed', 'eject passed']],
])('with %j, each step says whether it ran', (present, outcomes) => {
  expect(runSteps(['corpus', 'shared', 'eject'], present)).toMatchObject({ status: 0, outcomes });
});

test('the fetched corpus comes before the one beside the clone', () => {
  expect(runSteps(['corpus'], [SHARED]).log).toContain('linted-edits.js /shared/corpus');
  expect(runSteps(['corpus'], [FETCHED, SHARED]).log).toContain('linted-edits.js /clone/corpus');
});

test.each([
  ['corpus', 'test/external/conformance/include.js'],
  ['eject', 'test/external/conformance/eject.js --every 8'],
  ['eject', 'test/external/conformance/eject.js --every 8 --l2 --part'],
  ['shared', '../shared/conformance/eject.js ../shared/eject-cases --real-app --l2'],
])('the step %s fails with %s', (step, failing) => {
  expect(runSteps([step], [SHARED], failing)).toMatchObject({ status: 1, outcomes: [] });
});

describe('a whole run', () => {
  const steps = [...readFileSync(join(ROOT, '.ci/run'), 'utf8').matchAll(/^step_(\w+)\(\)/gm)].map(([, name]) => name);
  /** Each step becomes two commands, so that one which goes on after a failure would pass. */
  const withPlainSteps = (script: string) =>
    script.replace(/^step_(\w+)\(\) \{\n[^]*?^\}/gm, 'step_$1() { npx $1; npx more; }');
  const runAll = (failing: string) => runSteps([], [], failing, withPlainSteps);

  test('has each step once', () => {
    const { status, outcomes } = runAll('');
    expect([status, outcomes.sort()]).toEqual([0, steps.map((name) => `${name} passed`).sort()]);
  });

  test.each(steps)('fails with %s, and shows its output', (name) => {
    const { status, outcomes, log } = runAll(name);
    expect([status, outcomes.includes(`${name} passed`)]).toEqual([1, false]);
    expect(log).toContain(`== ${name}\nran ${name}\n`);
  });
});
