import * as cdk from 'aws-cdk-lib';
import type * as constructs from 'constructs';
import { Shop } from './template';

export class ShopStack extends cdk.Stack {
  /** Edit the template's elements through this, as in `this.template.resources`. */
  readonly template: Shop;

  constructor(scope: constructs.Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);
    this.template = new Shop(this, 'Template');

    // An edit:
    //   this.template.resources.Orders.visibilityTimeout = 60;
    // A grant:
    //   this.template.getBucket('Bucket').grantRead(this.template.getRole('WorkerRole'));
  }
}
