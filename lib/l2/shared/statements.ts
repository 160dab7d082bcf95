import * as iam from 'aws-cdk-lib/aws-iam';
import { withStatements } from '../../include/policies/policy-edits';
import { asList, valueAt } from '../../template/data/data';
import { WrappedResource } from './wrapped-resource';

const documents = new WeakMap<WrappedResource, iam.PolicyDocument>();

/**
 * Adds a statement to the policy that a resource holds in a property. `implicit` has the statements that CloudFormation
 * supplies where that property is left out, and that would otherwise be lost.
 */
export function addStatement(
  wrapped: WrappedResource,
  path: readonly string[],
  statement: iam.PolicyStatement,
  implicit: readonly unknown[] = [],
): iam.AddToResourcePolicyResult {
  wrapped.expectIncluded();
  const errors = statement.validateForResourcePolicy();
  if (errors.length > 0) throw new Error(`${wrapped.resource.node.path}: ${errors.join(' ')}`);
  const document = documents.get(wrapped) ?? new iam.PolicyDocument();
  document.addStatements(statement);
  if (!documents.has(wrapped)) joinDocument(wrapped, path, document, implicit);
  documents.set(wrapped, document);
  return { statementAdded: true, policyDependable: wrapped.resource };
}

/** Makes the statements that `document` has at synthesis join those at `path`. */
export function joinDocument(
  wrapped: WrappedResource,
  path: readonly string[],
  document: iam.PolicyDocument,
  implicit: readonly unknown[] = [],
): void {
  const at = ['Properties', ...path];
  wrapped.add((node, resolve, refuse) => {
    const statements = asList(valueAt(resolve(document), 'Statement'));
    return withStatements(node, at, statements, refuse, asList(resolve(implicit)));
  });
}

/** The CDK drops a grant to a service where the resource has no policy of its own. */
export function expectGranted(grant: iam.Grant, wrapped: WrappedResource, what: string): iam.Grant {
  return grant.success ? grant : wrapped.refuse(`${what} can be granted only to a role, a user or a group`);
}
