// Parts of a template as plain data. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';
import type { Construct } from 'constructs';

/** Adds to the stack's template what the CDK has no class for, such as SAM's `Globals` or a loop. */
export class TemplatePart extends cdk.CfnElement {
  private readonly sections: object;

  constructor(scope: Construct, id: string, sections: object) {
    super(scope, id);
    this.sections = sections;
  }

  _toCloudFormation(): object {
    return this.sections;
  }
}
