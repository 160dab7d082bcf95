// Builds a job on the CDK's own L2s, and on the code that `eject --l2` writes for the template of those L2s.
import * as cdk from 'aws-cdk-lib';
import { runFiles } from '../../../lib/eject/proof/run-code';
import { Built } from '../../l2/oracle/compare';
import { Job, L2s, Make, onDemand, OWN, Setting, ZONES } from '../../l2/oracle/twice';
import { lifted } from '../../support/eject';
import { newApp, newStack, synth } from '../../support/harness';

type Name = keyof L2s;

/** These must come out as L2s. Whatever else a job asks for is the CDK's own in both builds. */
const EJECTED: Name[] = [
  'role',
  'fn',
  'bucket',
  'site',
  'queue',
  'deadLetters',
  'topic',
  'otherTopic',
  'table',
  'secret',
  'logGroup',
  'alarm',
  'otherAlarm',
];

export interface OwnersJob {
  readonly title: string;
  /** What the template has beside the bare L2s. */
  readonly written?: Job;
  /** The props that the owner adds to each L2. */
  readonly props?: Partial<Record<Name, (stack: cdk.Stack) => object>>;
  readonly run?: Job;
}

/** With a logical ID as plain as its name, an L2 has the same path in both builds. */
function makeOwn(stack: cdk.Stack, name: Name, all: L2s, more?: object) {
  const l2: any = (OWN[name][1] as Make)(stack, name, all, () => undefined, more);
  if (EJECTED.includes(name)) l2.node.defaultChild.overrideLogicalId(name);
  return l2;
}

const ejections = new Map<string, ReturnType<typeof lifted>>();

/** The ejected class, in which the constructor of each L2 in `props` gets those too. */
function classFor(template: unknown, props: OwnersJob['props'] = {}) {
  const text = JSON.stringify(template);
  const { files, code, kept } = ejections.get(text) ?? ejections.set(text, lifted(text)).get(text)!;
  expect(kept).toEqual([]);
  const edited = Object.keys(props).reduce(
    (all, name) => all.replace(new RegExp(`new (\\S+)\\(this, '${name}'`), `props.make($1, this, '${name}'`),
    code,
  );
  return runFiles([{ ...files[0], text: edited }, ...files.slice(1)]).Ejected as any;
}

const warningsOf = (stack: cdk.Stack) =>
  stack.node
    .findAll()
    .flatMap(({ node }) => node.metadata)
    .filter(({ type }) => type === 'aws:cdk:warning')
    .map(({ data }) => ({ code: /\[ack: (.*)\]$/.exec(data)?.[1] ?? data, message: data }));

/** There is nothing for a job that uses no L2 that `eject` writes. */
export function buildTwice({ written, props = {}, run }: OwnersJob, { context, env }: Setting): Built | undefined {
  const app = () => newApp({ context: { ...context, ...ZONES } });
  const start = (more: OwnersJob['props'] = {}, first: Name[] = []) => {
    const stack = newStack(app(), 'Stack', { env });
    const l2s = onDemand((name, all) => makeOwn(stack, name, all, more[name]?.(stack)));
    for (const name of first) Reflect.get(l2s.all, name);
    written?.(l2s.all, stack);
    return { stack, ...l2s };
  };

  // A first run shows which L2s the job uses.
  const trial = start({}, Object.keys(props) as Name[]);
  run?.(trial.all, trial.stack);
  const names = EJECTED.filter((name) => trial.made.has(name));
  if (names.length === 0) return undefined;
  const before = withoutPaths(synth(start({}, names).stack));
  const own = start(props, names);
  run?.(own.all, own.stack);

  const stack = new (classFor(before, props))(app(), 'Stack', {
    env,
    synthesizer: new cdk.DefaultStackSynthesizer({ generateBootstrapVersionRule: false }),
    make: (L2: any, scope: cdk.Stack, id: Name, given: object) => new L2(scope, id, { ...given, ...props[id]!(scope) }),
  });
  const ours = onDemand((name, all) => (names.includes(name) ? stack.node.findChild(name) : makeOwn(stack, name, all)));
  run?.(ours.all, stack);
  const templates = { before, own: synth(own.stack), ours: synth(stack) };
  const known = warningsOf(own.stack).map(({ code }) => code);
  return { ...templates, warnings: warningsOf(stack).filter(({ code }) => !known.includes(code)) };
}

/** A template that was written by hand has none. */
function withoutPaths(template: any) {
  for (const { Metadata } of Object.values<any>(template.Resources)) delete Metadata?.['aws:cdk:path'];
  return template;
}
