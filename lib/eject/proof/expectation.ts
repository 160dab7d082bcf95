// What the include gives in one app, and so what the code must give there.
import { IConstruct } from 'constructs';
import { withoutBookkeeping } from '../../compare/differences';
import { Synthesized } from '../../compare/synthesized-tree';
import { CfnIncludeProps } from '../../include/plan/props';
import { AppSettings, BARE_APP, usersApps } from '../../standalone/apps';
import { synthesize } from '../../standalone/synthesize';
import { asText } from '../../template/data/data';

export interface Expectation {
  readonly settings: AppSettings;
  /** Without what the CDK has added for its own use. */
  readonly output: Synthesized;
  /** The IDs of the CDK's warnings. */
  readonly warnings: ReadonlySet<string>;
}

/** One for the bare app, in which the include has given `bare`, and one for each of the apps that users have. */
export function expectationsFor(props: CfnIncludeProps, bare: Synthesized): [Expectation, ...Expectation[]] {
  const expectation = (settings: AppSettings, output: Synthesized): Expectation => ({
    settings,
    output: withoutAddedBookkeeping(output, bare),
    warnings: new Set(warningsUnder(output.stack).map(({ id }) => id)),
  });
  return [
    expectation(BARE_APP, bare),
    ...usersApps().map((settings) => expectation(settings, synthesize(props, settings).output)),
  ];
}

/** The bookkeeping that `source` has is the template's own, and stays. */
export function withoutAddedBookkeeping(tree: Synthesized, source: Synthesized | undefined): Synthesized {
  const children = [...tree.children].map(
    ([name, child]) => [name, withoutAddedBookkeeping(child, source?.children.get(name))] as const,
  );
  return { ...tree, template: withoutBookkeeping(tree.template, source?.template ?? {}), children: new Map(children) };
}

export interface Warning {
  readonly construct: IConstruct;
  /** The ID by which it is acknowledged, or else its text. */
  readonly id: string;
  readonly message: string;
}

/** What would make `cdk synth --strict` fail, but for the include's own warnings. */
export function warningsUnder(root: IConstruct): Warning[] {
  return root.node.findAll().flatMap((construct) =>
    construct.node.metadata
      .filter(({ type }) => type === 'aws:cdk:warning' || type === 'aws:cdk:error')
      .map(({ data }) => asText(data))
      .map((message) => ({ construct, message, id: message.split('[ack: ').at(-1) as string }))
      .filter(({ id }) => !id.startsWith('cdk-cfn-include:')),
  );
}
