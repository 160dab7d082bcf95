// Each job comes out on getters as it does on the CDK's own L2s: in its rights, its rules, and the order of creation.
import { version } from 'aws-cdk-lib/package.json';
import { devDependencies } from '../../package.json';
import { compare } from './oracle/compare';
import { JOBS } from './oracle/jobs';
import { explainedBy, MEANT, Meant } from './oracle/meant';
import { isJoiner, TAKERS } from './oracle/takers';
import { aws, buildTwice, Job, Setting, SETTINGS } from './oracle/twice';

// The CDK prints its own advice on each job, such as to turn on a circuit breaker.
beforeAll(() => void jest.spyOn(console, 'error').mockImplementation(() => {}));

type Trial = [title: string, job: Job, setting: Setting];

const TRIALS = Object.entries(SETTINGS).flatMap(([name, setting]) =>
  JOBS.map(({ title, run }): Trial => {
    const env = setting.env ?? (title.endsWith('in a region') ? { region: 'eu-west-1' } : undefined);
    return [`${title}, ${name}`, run, { ...setting, env }];
  }),
);

const found = new Map<string, string[]>();

function differencesIn(...[title, job, setting]: Trial): string[] {
  if (!found.has(title)) {
    const built = buildTwice(job, setting);
    expect(built.own).not.toEqual(built.before);
    found.set(title, compare(built));
  }
  return found.get(title)!;
}

test.each(TRIALS)('%s', (title, job, setting) => {
  const differences = differencesIn(title, job, setting);
  const explained = MEANT.flatMap((meant) => explainedBy(meant, title, differences));
  expect(differences.filter((each) => !explained.includes(each))).toEqual([]);
});

test('every construct that joins others has a job, and at least 100 of all that take an L2 do', () => {
  const tried = new Set(JOBS.map(({ taker }) => taker));
  expect(TAKERS.filter((taker) => isJoiner(taker) && !tried.has(taker))).toEqual([]);
  expect(TAKERS.filter((taker) => tried.has(taker)).length).toBeGreaterThanOrEqual(100);
});

// Other releases lack some of the constructs.
(version === devDependencies['aws-cdk-lib'] ? test : test.skip)('each difference that is meant still occurs', () => {
  const occurs = (meant: Meant) =>
    TRIALS.some((trial) => explainedBy(meant, trial[0], differencesIn(...trial)).length > 0);
  expect(MEANT.filter((meant) => !occurs(meant)).map(({ reason }) => reason)).toEqual([]);
});

test.each<[string, (resources: any[]) => unknown, RegExp]>([
  [
    'a right',
    (all) => all.find(({ Type }) => Type === 'AWS::IAM::Policy').Properties.PolicyDocument.Statement.pop(),
    /^- right/,
  ],
  ['a rule', (all) => (all.find(({ Type }) => Type.endsWith('Ingress')).Properties.ToPort = 1), /^\+ rule/],
  ['a dependency', (all) => delete all.find(({ Type }) => Type.endsWith('Mapping')).DependsOn, /^- \S+ after right/],
])('the comparison notices the loss of %s', (_, spoil, difference) => {
  const job: Job = (l) => {
    l.fnInVpc.addEventSource(new aws.lambda_event_sources.SqsEventSource(l.queue));
    l.balancer.connections.allowFrom(l.fnInVpc, aws.ec2.Port.tcp(80));
  };
  const built = buildTwice(job, { context: {}, isEncrypted: false });
  expect(compare(built)).toEqual([]);
  spoil(Object.values(built.ours.Resources));
  expect(compare(built)).toContainEqual(expect.stringMatching(difference));
});
