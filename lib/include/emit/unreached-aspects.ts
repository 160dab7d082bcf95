import { IAspect } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { AspectKind, aspectsOn, boundaryFrom, wouldChange } from '../../cdk/aspects';
import { asText, findAt, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { loopBodies } from '../../template/language/loop-syntax';
import { propertiesOf, typeOf } from '../../template/model/attributes';
import { ElementEntry, GeneratorEntry, isLoop } from '../../template/model/entry';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';
import { APPLICATION, STACK } from '../plan/plan-tree';

const KINDS: readonly AspectKind[] = ['a permissions boundary', 'Tags.of', 'RemovalPolicies'];

/** The SAM types that have no property for a boundary, each with the one that gives it a role. */
const ROLE_PROPERTIES = new Map([
  ['AWS::Serverless::CapacityProvider', 'OperatorRole'],
  ['AWS::Serverless::NetworkConnector', 'OperatorRole'],
  ['AWS::Serverless::MicrovmImage', 'BuildRoleArn'],
  ['AWS::Serverless::WebFunction', 'ExecutionRoleArn'],
]);

/** Warns where a stack-wide aspect misses resources, because they have no construct for it to visit. */
export function warnOfUnreached(
  include: IConstruct,
  plan: Plan,
  namespace: Namespace,
  isLoaded: (member: Member) => boolean,
): void {
  for (const loop of plan.template.carried.filter(isLoop).filter(({ section }) => section === 'Resources')) {
    for (const kind of KINDS.filter((each) => missesLoop(aspectsOn(include, each), each, loop))) {
      const message = `${kind} can't reach the resources of '${loop.name}' while the loop stays as written; set 'expandLoops: true', and give its collection in 'parameters' if that is a parameter`;
      plan.report.add('ASPECT_NOT_APPLIED', keyOf(loop.place), message);
    }
  }
  for (const member of namespace.members.filter(({ state }) => state === 'included')) {
    const roles = isLoaded(member) ? undefined : rolesOutOfReach(member.entry, plan);
    if (roles === undefined || boundaryFrom(aspectsOn(member.element, 'a permissions boundary'))?.arn === undefined)
      continue;
    plan.report.add('ASPECT_NOT_APPLIED', keyOf(member.entry.place), `a permissions boundary can't reach ${roles}`);
  }
}

function missesLoop(aspects: readonly IAspect[], kind: AspectKind, loop: GeneratorEntry): boolean {
  const hasSamRole = (node: unknown): boolean =>
    /^AWS::Serverless::(Function|StateMachine)$/.test(asText(valueAt(node, 'Type'))) &&
    valueAt(node, 'Properties', 'Role') === undefined;
  return loopBodies(loop.name, loop.node).some((node) =>
    kind === 'a permissions boundary' && hasSamRole(node)
      ? boundaryFrom(aspects)?.arn !== undefined
      : wouldChange(aspects, node),
  );
}

/** The roles that an element brings about and that take no boundary from it, with the way out. */
function rolesOutOfReach(entry: ElementEntry, { scope }: Plan): string | undefined {
  const properties = propertiesOf(entry);
  switch (typeOf(entry)) {
    case STACK:
    case APPLICATION:
      return `any role in the nested stack '${entry.name}'; load it with 'loadNestedStacks'`;
    case 'AWS::Serverless::Function': {
      const preference = scope.withGlobals(typeOf(entry), properties).DeploymentPreference;
      const isOn = preference !== undefined && asText(valueAt(preference, 'Enabled')).toLowerCase() !== 'false';
      if (!isOn || valueAt(preference, 'Role') !== undefined) return undefined;
      return `the role that SAM generates to deploy '${entry.name}'; give its DeploymentPreference a Role`;
    }
    case 'AWS::Serverless::GraphQLApi': {
      const lacksRole = (holder: unknown, key: string): boolean => valueAt(holder, key) === undefined;
      const hasLogRole = properties.Logging !== false && lacksRole(properties.Logging, 'CloudWatchLogsRoleArn');
      const hasSourceRole = findAt(properties, ['DataSources', '*', '*']).some(({ value }) =>
        lacksRole(value, 'ServiceRoleArn'),
      );
      return hasLogRole || hasSourceRole
        ? `the roles that SAM generates for '${entry.name}'; give its logging and data sources roles of your own`
        : undefined;
    }
    default: {
      const property = ROLE_PROPERTIES.get(typeOf(entry));
      if (property === undefined) return undefined;
      const given = scope.withGlobals(typeOf(entry), properties, valueAt(entry.node, 'IgnoreGlobals'));
      return given[property] === undefined
        ? `the role that SAM generates for '${entry.name}'; give it its own ${property}`
        : undefined;
    }
  }
}
