// The name of an image asset. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';
import type { Construct } from 'constructs';

/** A name that no image of another stack has. The app staging synthesizer names a repository after it. */
export function imageName(scope: Construct, label: string): string {
  const stackId = cdk.Stack.of(scope).artifactId.slice(-70).toLowerCase();
  return [...(stackId.match(/[a-z\d]+/g) ?? []), label].join('-');
}
