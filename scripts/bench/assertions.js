// The assertions against the CDK's Template.fromStack, on a large app. By itself: node scripts/bench/assertions.js
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { median } = require('./median');

const CALLS = ['Template.fromStack', 'assertUnchanged', 'assertNoReplacements'];
const [PROCESSES, ROUNDS] = [7, 7];

/** The rounds of a process that count for each figure. The second is neither: the compiler is still at work. */
const PHASES = [
  ['as the first call in a process', (rounds) => rounds.slice(0, 1)],
  ['in a warm process', (rounds) => rounds.slice(2)],
];

function work(call) {
  const args = [path.join(__dirname, 'assertion-worker.js'), call, String(ROUNDS)];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: 'pipe' }));
}

function print(label, ours, theirs) {
  console.log(
    `  ${label}: ${(ours / theirs).toFixed(2)} of Template.fromStack's (${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms)`,
  );
}

function compareAssertions() {
  // The calls take turns, so that a busy moment hits them alike.
  const runs = Array.from({ length: PROCESSES }, () => Object.fromEntries(CALLS.map((call) => [call, work(call)])));
  const [baseline, ...assertions] = CALLS;
  const constructs = runs[0][baseline][0].constructs.toLocaleString('en');
  for (const assertion of assertions) {
    for (const [phase, roundsOf] of PHASES) {
      const figure = (call, key) => median(runs.flatMap((run) => roundsOf(run[call])).map((round) => round[key]));
      console.log(`${assertion} on an app of ${constructs} constructs, ${phase}`);
      print('time', figure(assertion, 'ms'), figure(baseline, 'ms'));
      print('CPU time', figure(assertion, 'cpuMs'), figure(baseline, 'cpuMs'));
    }
  }
}

module.exports = { compareAssertions };
if (require.main === module) compareAssertions();
