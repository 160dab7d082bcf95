// Nested stacks that are deployed already. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';
import * as regionInfo from 'aws-cdk-lib/region-info';

/** The resource of a nested stack, with this logical ID and without the deletion policies that the CDK gives it. */
export function stackResource(logicalId: string, nested: cdk.NestedStack): cdk.CfnStack {
  const resource = nested.nestedStackResource as cdk.CfnStack;
  resource.overrideLogicalId(logicalId);
  resource.cfnOptions.deletionPolicy = undefined;
  resource.cfnOptions.updateReplacePolicy = undefined;
  return resource;
}

/**
 * The `Location` for the SAM application with this logical ID. SAM makes the stack resource itself, and takes only
 * plain text here, which the address is once the stack has an account and a region.
 */
export function applicationLocation(logicalId: string, nested: cdk.NestedStack): string {
  const resource = stackResource(logicalId, nested);
  resource.node.scope?.node.tryRemoveChild(resource.node.id);
  const { region } = nested;
  const suffix = cdk.Token.isUnresolved(region) ? undefined : regionInfo.RegionInfo.get(region).domainSuffix;
  return cdk.Lazy.uncachedString({
    produce(context) {
      const text = asSubText(context.resolve(resource.templateUrl)).replace('${AWS::URLSuffix}', suffix ?? '$&');
      return text.includes('${') ? cdk.Fn.sub(text) : text;
    },
  });
}

function asSubText(value: unknown): string {
  if (typeof value === 'string') return value;
  const call = value as { Ref?: string; 'Fn::Sub'?: unknown; 'Fn::Join'?: [string, unknown[]] };
  if (call.Ref !== undefined) return `\${${call.Ref}}`;
  if (typeof call['Fn::Sub'] === 'string') return call['Fn::Sub'];
  if (call['Fn::Join'] !== undefined) return call['Fn::Join'][1].map(asSubText).join(call['Fn::Join'][0]);
  throw new Error(`SAM can't take ${JSON.stringify(value)} in the Location of an application`);
}
