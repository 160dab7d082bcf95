import * as iam from 'aws-cdk-lib/aws-iam';
import { withStatements } from '../include/edits/policy-edits';
import { asList, valueAt } from '../template/data/data';
import { Backing } from './backing';

const documents = new WeakMap<Backing, iam.PolicyDocument>();

/**
 * Adds a statement to the policy that a resource holds in a property. `implicit` has the statements that CloudFormation
 * supplies where that property is left out, and that would otherwise be lost.
 */
export function addStatement(
  backing: Backing,
  path: readonly string[],
  statement: iam.PolicyStatement,
  implicit: readonly unknown[] = [],
): iam.AddToResourcePolicyResult {
  backing.expectIncluded();
  const errors = statement.validateForResourcePolicy();
  if (errors.length > 0) throw new Error(`${backing.resource.node.path}: ${errors.join(' ')}`);
  const document = documents.get(backing) ?? new iam.PolicyDocument();
  document.addStatements(statement);
  if (!documents.has(backing)) joinDocument(backing, path, document, implicit);
  documents.set(backing, document);
  return { statementAdded: true, policyDependable: backing.resource };
}

/** Makes the statements that `document` has at synthesis join those at `path`. */
export function joinDocument(
  backing: Backing,
  path: readonly string[],
  document: iam.PolicyDocument,
  implicit: readonly unknown[] = [],
): void {
  const at = ['Properties', ...path];
  backing.add((node, resolve, refuse) => {
    const statements = asList(valueAt(resolve(document), 'Statement'));
    return withStatements(node, at, statements, refuse, asList(resolve(implicit)));
  });
}

/** The CDK drops a grant to a service where the resource has no policy of its own. */
export function expectGranted(grant: iam.Grant, backing: Backing, what: string): iam.Grant {
  return grant.success ? grant : backing.refuse(`${what} can be granted only to a role, a user or a group`);
}
