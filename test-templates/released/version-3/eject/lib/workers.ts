import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as logs from 'aws-cdk-lib/aws-logs';
import type { CfnInclude } from 'cdk-cfn-include';
import { Construct } from 'constructs';
import { l1Of } from './cfn-lifted';
import { lines, sub } from './cfn-text';

export interface WorkersProps {
  /** The include whose resources this takes over. */
  readonly template: CfnInclude;
}

export class Workers extends Construct {
  readonly logsLogGroup: logs.LogGroup;
  readonly workerRole: iam.Role;
  readonly worker: lambda.Function;

  constructor(scope: Construct, id: string, { template }: WorkersProps) {
    super(scope, id);

    // Lambda may have made a function's log group already, and then one from the CDK would fail to deploy.
    this.node.setContext('@aws-cdk/aws-lambda:useCdkManagedLogGroup', false);

    const key = template.getResourceAs('Key', kms.CfnKey);
    const importedKey = kms.Key.fromKeyArn(this, 'ImportedKey', key.attrArn);

    this.logsLogGroup = new logs.LogGroup(this, 'Logs', {
      logGroupName: '/shop/worker',
      logGroupClass: logs.LogGroupClass.STANDARD,
      retention: logs.RetentionDays.TWO_WEEKS,
      encryptionKey: importedKey,
      removalPolicy: cdk.RemovalPolicy.DESTROY,
    });
    template.replaceResource('Logs', this.logsLogGroup);

    const hasBoundary = template.getCondition('HasBoundary');
    const boundary = template.useParameter('Boundary');
    const workerRoleManagedPolicy = iam.ManagedPolicy.fromManagedPolicyArn(
      this,
      'WorkerRoleManagedPolicy',
      cdk.Fn.conditionIf(hasBoundary.logicalId, boundary.valueAsString, cdk.Aws.NO_VALUE).toString(),
    );
    const readOnlyAccess = iam.ManagedPolicy.fromManagedPolicyArn(
      this,
      'ReadOnlyAccess',
      'arn:aws:iam::aws:policy/ReadOnlyAccess',
    );
    const shared = template.getResource('Shared');
    const importedShared = iam.ManagedPolicy.fromManagedPolicyArn(this, 'ImportedShared', shared.ref);
    const stage = template.useParameter('Stage');

    this.workerRole = new iam.Role(this, 'WorkerRole', {
      description: 'Runs the workers',
      assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com'),
      permissionsBoundary: workerRoleManagedPolicy,
      managedPolicies: [
        iam.ManagedPolicy.fromAwsManagedPolicyName('service-role/AWSLambdaBasicExecutionRole'),
        readOnlyAccess,
        importedShared,
      ],
      inlinePolicies: {
        logs: new iam.PolicyDocument({
          statements: [
            // Only its own group
            new iam.PolicyStatement({
              actions: ['logs:CreateLogStream', 'logs:PutLogEvents'],
              resources: [this.logsLogGroup.logGroupArn],
            }),
          ],
        }),
        [sub`${stage.valueAsString}-home`]: new iam.PolicyDocument({
          statements: [
            new iam.PolicyStatement({
              actions: ['s3:GetObject'],
              resources: ['arn:aws:s3:::homes/${aws:username}/*'],
            }),
          ],
        }),
      },
    });
    template.replaceResource('WorkerRole', this.workerRole);

    const workerLayerVersion = lambda.LayerVersion.fromLayerVersionArn(
      this,
      'WorkerLayerVersion',
      'arn:aws:lambda:eu-west-1:111111111111:layer:tools:3',
    );

    this.worker = new lambda.Function(this, 'Worker', {
      functionName: sub`worker-${stage.valueAsString}`,
      description: 'Works',
      runtime: lambda.Runtime.NODEJS_20_X,
      architecture: lambda.Architecture.ARM_64,
      handler: 'index.handler',
      role: this.workerRole,
      memorySize: 256,
      ephemeralStorageSize: cdk.Size.mebibytes(1024),
      timeout: cdk.Duration.seconds(90),
      reservedConcurrentExecutions: 5,
      layers: [workerLayerVersion],
      environment: { STAGE: stage.valueAsString, RETRIES: '3' },
      code: lambda.Code.fromInline(lines`
        exports.handler = async () => {
          const done = \`\${1}\`;
        };
      `),
    });
    l1Of(this.worker).addResourceDependency(l1Of(this.workerRole));
    template.replaceResource('Worker', this.worker);
  }
}
