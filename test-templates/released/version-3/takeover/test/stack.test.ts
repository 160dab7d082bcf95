import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { assertUnchanged } from 'cdk-cfn-include/testing';
import { ShopLiveStack } from '../lib/stack';

test('the stack is what the template says', () => {
  const stack = new ShopLiveStack(new cdk.App(), 'shop-live');
  assertUnchanged(stack, path.join(__dirname, '..', "template/shop-live.yaml"), {
    // These become the addresses of assets.
    allow: [
      "/Resources/Network/Properties/TemplateURL",
    ],
  });
  assertUnchanged(stack.nestedTemplates["Network"].stack, path.join(__dirname, '..', "template/shop-live/Network.json"));
});
