import * as cdk from 'aws-cdk-lib';
import { ShopLiveStack } from '../lib/stack';

// To take over a deployed stack, this must be its name.
new ShopLiveStack(new cdk.App(), 'shop-live', {
  env: {"account":"111111111111","region":"eu-west-1"},
  terminationProtection: true,
  tags: {"team":"checkout"},
  notificationArns: ["arn:aws:sns:eu-west-1:111111111111:events"],
});
