import * as cdk from 'aws-cdk-lib';
import { ShopStack } from '../lib/stack';

// To take over a deployed stack, this must be its name.
new ShopStack(new cdk.App(), 'shop');
