import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import type * as constructs from 'constructs';
import type { Network } from './nested/Network';
import { ShopLive } from './template';

export class ShopLiveStack extends cdk.Stack {
  /** Edit the template's elements through this, as in `this.template.resources`. */
  readonly template: ShopLive;

  /** The same for the nested stacks, by the logical IDs that lead to them. */
  readonly nestedTemplates: {
    readonly "Network": Network;
  };

  constructor(scope: constructs.Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);
    this.template = new ShopLive(this, 'Template', {
      loadNestedStacks: {
        "Network": {
          templateFile: path.join(__dirname, '..', "template/shop-live/Network.json"),
        },
      },
    });
    this.nestedTemplates = {
      "Network": this.template.getNestedStack("Network").includedTemplate as Network,
    };

    // An edit:
    //   this.template.resources.Orders.visibilityTimeout = 60;
    // A grant:
    //   this.template.getQueue('Orders').grantSendMessages(new cdk.aws_iam.Group(this, 'NewGroup'));
  }
}
