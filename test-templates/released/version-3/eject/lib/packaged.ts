import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as ecrAssets from 'aws-cdk-lib/aws-ecr-assets';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { imageName } from './cfn-image';
import { readableZip } from './cfn-readable';

export class Packaged extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    const role = new iam.CfnRole(this, 'Role', { assumeRolePolicyDocument: {} });

    const closedCode = readableZip(this, 'ClosedCode', path.join(__dirname, '../closed'));

    const closed = new lambda.CfnFunction(this, 'Closed', {
      role: role.attrArn,
      runtime: 'python3.12',
      handler: 'a.b',
      code: { s3Bucket: closedCode.s3BucketName, s3Key: closedCode.s3ObjectKey },
    });
    closedCode.addResourceMetadata(closed, 'Code');

    const imageImage = new ecrAssets.DockerImageAsset(this, 'ImageImage', {
      directory: path.join(__dirname, '../image'),
      assetName: imageName(this, 'image'),
      platform: ecrAssets.Platform.LINUX_AMD64,
    });

    const image = new lambda.CfnFunction(this, 'Image', {
      role: role.attrArn,
      packageType: 'Image',
      code: { imageUri: imageImage.imageUri },
    });
    imageImage.addResourceMetadata(image, 'Code.ImageUri');
  }
}
