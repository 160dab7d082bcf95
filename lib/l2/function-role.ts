import { Aspects, Lazy } from 'aws-cdk-lib';
import type * as iam from 'aws-cdk-lib/aws-iam';
import { replaceMethod } from '../cdk/methods';
import { Construct } from 'constructs';
import { Backing } from './backing';
import { IncludedRole } from './role';

/** The role that a function runs as: one of the template's, the one that SAM generates, or one that is out of reach. */
export function roleOf(backing: Backing, wrapper: Construct): iam.IRole {
  const [value, ...others] = backing.values('Role');
  if (others.length > 0) return outOfReach(backing, wrapper, 'a condition chooses its role');
  if (value === undefined && backing.isSam) return generatedRole(backing, wrapper);
  const declared = backing.find(value, 'AWS::IAM::Role');
  if (declared !== undefined) return declared.l2('role');
  const lender = backing
    .neighbours('AWS::Serverless::Function')
    .find((other) => other.isNamedIn(value, 'Role') && !other.has('Role'));
  return lender?.l2('function').role ?? outOfReach(backing, wrapper, 'its role is not in the template');
}

function generatedRole(backing: Backing, wrapper: Construct): iam.IRole {
  const source = {
    backing,
    arn: backing.generated('Role', 'Arn'),
    name: backing.generated('Role'),
    managedPolicies: 'Policies',
  };
  const role = withoutResource(
    new IncludedRole(wrapper, 'Role', source),
    backing,
    "SAM generates its role, which takes the function's tags and policies; set this on the function",
  );
  // The CDK tells a principal of this app from an imported one by whether it has a resource as its default child.
  role.node.defaultChild = backing.resource;
  return role;
}

function outOfReach(backing: Backing, wrapper: Construct, reason: string): iam.IRole {
  const refusal = `${reason}; grant to that role itself, as from Role.fromRoleName`;
  const unknown = Lazy.string({ produce: () => backing.refuse(refusal, 'Role') });
  const arn: unknown = Reflect.get(backing.resource, 'role');
  const source = { backing, arn: typeof arn === 'string' ? arn : unknown, name: unknown, managedPolicies: '', refusal };
  return withoutResource(new IncludedRole(wrapper, 'Role', source), backing, refusal);
}

/** Refuses what would work on the role's own resource, which no construct stands for. */
function withoutResource(role: IncludedRole, backing: Backing, reason: string): IncludedRole {
  const refuse = (): never => backing.refuse(reason);
  replaceMethod(Aspects.of(role), 'add', refuse);
  replaceMethod(role.node, 'addDependency', refuse);
  replaceMethod(role, 'applyRemovalPolicy', refuse);
  replaceMethod(role, 'with', refuse);
  return role;
}
