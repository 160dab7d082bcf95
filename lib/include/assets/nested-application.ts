import { CfnStack, IResolveContext, NestedStack, Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { dependenciesOf, logicalIdOf, replaceFragment } from '../../cdk/internals/elements';
import { newNestedStack } from '../../cdk/internals/nested-stack';
import { hasAssetParameters } from '../../cdk/tree/synthesizers';
import { asList, asMap, DataMap, isEmptyMap, valueAt } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { asPattern } from '../../template/model/evaluator';
import { LANGUAGE_EXTENSIONS } from '../../template/model/transforms';
import { constructIdOf } from '../decode/build';
import { environmentValue, stated } from '../members/environments';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';

/** SAM makes the stack resource itself, so the application stays, and the `NestedStack`'s own resource emits nothing. */
export function nestApplication(include: Construct, member: Member, child: Plan, namespace: Namespace): NestedStack {
  const parameters: Record<string, string> = {};
  const stack = newNestedStack(include, `${constructIdOf(member.entry.name)}.Application`, {
    parameters,
    suppressTemplateIndentation: child.props.suppressTemplateIndentation,
  });
  const resource = stack.nestedStackResource as CfnStack;
  resource.overrideLogicalId(member.element.logicalId);
  // Once the child has an address, the CDK looks for references in this resource alone.
  const fragment = {
    resolve: ({ preparing }: IResolveContext) => (preparing ? [resource.templateUrl] : {}),
  };
  replaceFragment(resource, () => fragment);
  // What stands in for those references is kept for that resource and its stack, and not for the application.
  const addressIn = (context: IResolveContext): unknown =>
    context.preparing ? context.resolve(resource.templateUrl) : resource.stack.resolve(resource.templateUrl);
  const location = { resolve: (context: IResolveContext) => asLocation(addressIn(context), namespace) };
  // The application takes the address, the parameters and the dependencies that the CDK gives to that resource.
  member.watch({
    exist: () => true,
    applyTo(node, resolve) {
      const properties: DataMap = { ...asMap(valueAt(node, 'Properties')), Location: location };
      if (!isEmptyMap(parameters))
        properties.Parameters = { ...asMap(properties.Parameters), ...asMap(resolve(parameters)) };
      const added = dependenciesOf(resource).map(logicalIdOf);
      const DependsOn = [...new Set([...asList(valueAt(node, 'DependsOn')), ...added])];
      return { ...asMap(node), Properties: properties, ...(added.length > 0 && { DependsOn }) };
    },
  });
  const reason = whyAddressIsFunction(namespace.stack);
  if (reason !== undefined && !namespace.transforms.declared.has(LANGUAGE_EXTENSIONS)) {
    const message = `SAM takes only plain text as the Location of '${member.entry.name}', and the address of its asset is a function ${reason}`;
    namespace.report.add('NOT_PACKAGED', below(member.entry.place, 'Properties', 'Location'), message);
  }
  return stack;
}

function whyAddressIsFunction(stack: Stack): string | undefined {
  if (hasAssetParameters(stack)) return 'under the LegacyStackSynthesizer; give the stack another synthesizer';
  if ([stack.account, stack.region].every(stated)) return undefined;
  return "until the stack has an account and a region; give the stack an 'env'";
}

/** The CDK's `Fn::Join` as plain text if the stack's environment allows it, and else as one `Fn::Sub`. */
function asLocation(url: unknown, { stack }: Namespace): unknown {
  const suffix = environmentValue(stack, 'AWS::URLSuffix');
  const text = asPattern(url).replaceAll('${AWS::URLSuffix}', (placeholder) => suffix ?? placeholder);
  // A synthesizer of the user's may put other functions in the address, which a pattern shows as JSON.
  if (text.includes('{"')) return url;
  return text.includes('${') ? { 'Fn::Sub': text } : text;
}
