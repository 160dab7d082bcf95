import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { assertUnchanged } from 'cdk-cfn-include/testing';
import { ShopStack } from '../lib/stack';

test('the stack is what the template says', () => {
  const stack = new ShopStack(new cdk.App(), 'shop');
  assertUnchanged(stack, path.join(__dirname, '..', "template/shop.yaml"));
});
