// Each job comes out on ejected code as it does on the CDK's own L2s: in its rights, its rules, and the order of creation.
import { version } from 'aws-cdk-lib/package.json';
import { usersApps } from '../../lib/standalone/apps';
import { devDependencies } from '../../package.json';
import { compare } from '../l2/oracle/compare';
import { JOBS } from '../l2/oracle/jobs';
import { explainedBy, Meant } from '../l2/oracle/meant';
import { Setting } from '../l2/oracle/twice';
import { MEANT } from './oracle/meant';
import { OWNER_JOBS } from './oracle/owner-jobs';
import { buildTwice, OwnersJob } from './oracle/twice';

// The CDK prints its own advice on each job, such as to turn on a circuit breaker.
beforeAll(() => void jest.spyOn(console, 'error').mockImplementation(() => {}));

// What has a key of the template stays an L1.
const SETTINGS: Record<string, Setting> = {
  'in a bare app': { context: {}, isEncrypted: false },
  "in a user's app": { context: {}, ...usersApps()[1], isEncrypted: false },
};

type Trial = [title: string, job: OwnersJob, setting: Setting];

const TRIALS = Object.entries(SETTINGS).flatMap(([name, setting]) =>
  [...JOBS, ...OWNER_JOBS].map((job): Trial => {
    const env = setting.env ?? (job.title.endsWith('in a region') ? { region: 'eu-west-1' } : undefined);
    return [`${job.title}, ${name}`, job, { ...setting, env }];
  }),
);

const found = new Map<string, string[] | undefined>();

/** There are none for a job that uses nothing that `eject` writes as an L2. */
function differencesIn(...[title, job, setting]: Trial): string[] | undefined {
  if (!found.has(title)) {
    const built = buildTwice(job, setting);
    if (built !== undefined) expect(built.own).not.toEqual(built.before);
    found.set(title, built && compare(built, 'all'));
  }
  return found.get(title);
}

test.each(TRIALS)('%s', (title, job, setting) => {
  const differences = differencesIn(title, job, setting) ?? [];
  const explained = MEANT.flatMap((meant) => explainedBy(meant, title, differences));
  expect(differences.filter((each) => !explained.includes(each))).toEqual([]);
});

test("at least 100 of the getters' jobs apply", () => {
  const applied = TRIALS.filter((trial) => differencesIn(...trial) !== undefined).map(([, job]) => job);
  expect(JOBS.filter((job) => applied.includes(job)).length).toBeGreaterThanOrEqual(100);
});

// Other releases lack some of the constructs.
(version === devDependencies['aws-cdk-lib'] ? test : test.skip)('each difference that is meant still occurs', () => {
  const occurs = (meant: Meant) =>
    TRIALS.some((trial) => explainedBy(meant, trial[0], differencesIn(...trial) ?? []).length > 0);
  expect(MEANT.filter((meant) => !occurs(meant)).map(({ reason }) => reason)).toEqual([]);
});
