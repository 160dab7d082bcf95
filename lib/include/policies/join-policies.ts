// The CDK makes a policy resource for the first statement on a bucket, queue, topic or secret, whether or not the
// template has one. Here its statements join the template's policy, and it goes.
import {
  asList,
  asMap,
  DataMap,
  isList,
  isMap,
  mapValues,
  valueAt,
  withoutKeys,
  withValueAt,
} from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { TemplateError } from '../../template/diagnostics/template-error';
import { conditionOf, typeOf } from '../../template/model/attributes';
import { ConditionLogic } from '../../template/model/condition-logic';
import { ElementEntry } from '../../template/model/entry';
import { mayNameResource, NameVisitor } from '../../template/names/name-use';
import { rewriteEntry } from '../../template/names/names';
import { refusalFor } from '../edits/edit-maps';
import { FinishedStack } from '../finished/finished-stack';
import { L2_ID } from '../members/member';
import { withStatements } from './policy-edits';
import { POLICY_TYPES, PolicyType, samPolicySource, Subjects, subjectsOf } from './written-policies';

interface Policy extends Subjects {
  readonly entry: ElementEntry;
  readonly type: PolicyType;
}

const GETTERS = new Map([
  ['AWS::S3::Bucket', 'getBucket'],
  ['AWS::SQS::Queue', 'getQueue'],
  ['AWS::SNS::Topic', 'getTopic'],
  ['AWS::SecretsManager::Secret', 'getSecret'],
]);

/** The stack with one policy for each included resource, or a report of why that can't be. */
export function joinPolicies(finished: FinishedStack): FinishedStack {
  const { template } = finished.now;
  const entries = [...template.elements.Resources.values()].filter((entry) => POLICY_TYPES.has(typeOf(entry)));
  if (!entries.some((entry) => finished.isFromCode(entry))) return finished;
  const policies = entries.map((entry): Policy => {
    const type = POLICY_TYPES.get(typeOf(entry)) as PolicyType;
    return { entry, type, ...subjectsOf(entry.node, template.elements.Resources) };
  });
  const joiner = new PolicyJoiner(
    finished,
    policies.filter(({ entry }) => !finished.isFromCode(entry)),
  );
  for (const policy of policies.filter(({ entry }) => finished.isFromCode(entry))) joiner.add(policy);
  throwIfErrors([joiner.faults]);
  return finished.with(joiner.result());
}

class PolicyJoiner {
  readonly faults = new Report();
  private readonly nodes = new Map<string, unknown>();
  /** For each policy that has gone, the one that it joined. */
  private readonly successors = new Map<string, string>();

  constructor(
    private readonly finished: FinishedStack,
    private readonly standing: Policy[],
  ) {}

  add(policy: Policy): void {
    const resources = this.finished.now.template.elements.Resources;
    const subjects = policy.ids.flatMap((id) => resources.get(id) ?? []);
    for (const subject of subjects.filter((entry) => !this.finished.isFromCode(entry))) {
      const rivals = this.standing.filter(({ ids }) => ids.includes(subject.name));
      const samSource = samPolicySource(subject.name, resources);
      const [rival] = rivals;
      if (samSource !== undefined)
        this.refuse(policy, subject, `SAM generates one for '${samSource}', which can't be edited`);
      else if (rival !== undefined) {
        const reason = this.obstacle(policy, subject, rivals) ?? this.join(policy, rival);
        if (reason === undefined) return;
        this.refuse(policy, subject, reason);
      }
    }
    this.standing.push(policy);
  }

  result(): DataMap {
    const { root } = this.finished;
    if (this.successors.size === 0) return root;
    const resources = {
      ...withoutKeys(asMap(root.Resources), [...this.successors.keys()]),
      ...Object.fromEntries(this.nodes),
    };
    const follow: NameVisitor = ({ name, kind }) => {
      const successor = mayNameResource(kind) ? this.successors.get(name) : undefined;
      return successor === undefined ? undefined : { name: successor };
    };
    const renamed = (section: string, body: unknown): DataMap =>
      mapValues(asMap(body), (node, name) =>
        withDistinctDependencies(node, rewriteEntry({ section, name, node }, follow)),
      );
    return {
      ...root,
      Resources: renamed('Resources', resources),
      ...(isMap(root.Outputs) && { Outputs: renamed('Outputs', root.Outputs) }),
    };
  }

  /** Why a policy's statements would mean something else in its rival. */
  private obstacle(policy: Policy, subject: ElementEntry, rivals: readonly Policy[]): string | undefined {
    const [{ entry, isShared, isChosen }] = rivals as [Policy];
    const { finished } = this;
    if (rivals.length > 1)
      return `it has several already: ${rivals.map((rival) => `'${rival.entry.name}'`).join(', ')}`;
    if (!finished.isGeneratedFor(policy.entry, subject) || policy.isShared || conditionOf(policy.entry) !== undefined)
      return `it has '${entry.name}' already, and code declares this one itself`;
    const [needed, given] = [conditionOf(entry), conditionOf(subject)];
    const logic = new ConditionLogic(asMap(finished.root.Conditions));
    const isCertain =
      needed === undefined || (given !== undefined && logic.follows(needed, [{ condition: given, value: true }]));
    if (isChosen || !isCertain) return `its policy '${entry.name}' applies only under a condition`;
    if (
      isShared &&
      statementsOf(policy).some((statement) => asList(valueAt(statement, 'Resource') ?? '*').includes('*'))
    )
      return `its policy '${entry.name}' is also that of other resources, which a statement on '*' would reach`;
    return undefined;
  }

  /** Returns why it failed, if it did. */
  private join(policy: Policy, { entry, type }: Policy): string | undefined {
    try {
      const node = this.nodes.get(entry.name) ?? entry.node;
      this.nodes.set(
        entry.name,
        withStatements(node, ['Properties', type.document], statementsOf(policy), refusalFor(entry)),
      );
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return `the statements of its policy '${entry.name}' are text, or a function that nothing can be added to`;
    }
    this.successors.set(policy.entry.name, entry.name);
    return undefined;
  }

  /** Our own L2s refuse. Other code gets a warning, and the second policy that it has always had. */
  private refuse({ entry, type }: Policy, subject: ElementEntry, reason: string): void {
    const isOurs = this.finished.originOf(entry)?.element.node.scopes.some(({ node }) => node.id === L2_ID);
    const remedy = isOurs
      ? 'write the statement into the template, or grant to a role in the same account'
      : `add the statement to the policy that is there, through ${GETTERS.get(type.on) ?? ''} or in the template`;
    const message = `${this.finished.describe(entry)} is a second policy for '${subject.name}', and one would overwrite the other: ${reason}; ${remedy}`;
    if (isOurs) this.faults.add('SECOND_POLICY', keyOf(subject.place), message, 'error');
    else this.finished.reportFor(subject).add('SECOND_POLICY', keyOf(subject.place), message);
  }
}

function statementsOf({ entry, type }: Policy): unknown[] {
  return asList(valueAt(entry.node, 'Properties', type.document, 'Statement'));
}

/** A resource may have depended on both policies. */
function withDistinctDependencies(before: unknown, after: unknown): unknown {
  const names = valueAt(after, 'DependsOn');
  return after !== before && isList(names) ? withValueAt(after, ['DependsOn'], [...new Set(names)]) : after;
}
