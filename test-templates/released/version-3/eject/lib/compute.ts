// Every resource here but the last two becomes an L2, and between them they use each property that the rows know.

import * as cdk from 'aws-cdk-lib';
import * as cloudwatch from 'aws-cdk-lib/aws-cloudwatch';
import * as cloudwatchActions from 'aws-cdk-lib/aws-cloudwatch-actions';
import * as config from 'aws-cdk-lib/aws-config';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as logs from 'aws-cdk-lib/aws-logs';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sns from 'aws-cdk-lib/aws-sns';
import type { Construct } from 'constructs';
import { alarmAction, l1Of, leftOut, onlyIf } from './cfn-lifted';
import { lines, sub } from './cfn-text';

export class Compute extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    // Lambda may have made a function's log group already, and then one from the CDK would fail to deploy.
    this.node.setContext('@aws-cdk/aws-lambda:useCdkManagedLogGroup', false);

    const stage = new cdk.CfnParameter(this, 'Stage', {
      type: 'String',
      default: 'test',
    });

    const boundary = new cdk.CfnParameter(this, 'Boundary', {
      type: 'String',
      default: '',
    });

    const days = new cdk.CfnParameter(this, 'Days', {
      type: 'Number',
      default: 7,
    });

    const isLive = new cdk.CfnCondition(this, 'IsLive', {
      expression: cdk.Fn.conditionEquals(stage.valueAsString, 'live'),
    });

    const hasBoundary = new cdk.CfnCondition(this, 'HasBoundary', {
      expression: cdk.Fn.conditionNot(cdk.Fn.conditionEquals(boundary.valueAsString, '')),
    });

    const shared = new iam.ManagedPolicy(this, 'Shared', {
      description: leftOut(),
      path: leftOut(),
      statements: [
        new iam.PolicyStatement({
          actions: ['sqs:ListQueues'],
          resources: ['*'],
        }),
      ],
    });
    l1Of(shared).overrideLogicalId('Shared');

    const key = new kms.CfnKey(this, 'Key');

    const importedKey = kms.Key.fromKeyArn(this, 'ImportedKey', key.attrArn);

    const logsLogGroup = new logs.LogGroup(this, 'Logs', {
      logGroupName: '/shop/worker',
      logGroupClass: logs.LogGroupClass.STANDARD,
      retention: logs.RetentionDays.TWO_WEEKS,
      encryptionKey: importedKey,
      removalPolicy: cdk.RemovalPolicy.DESTROY,
    });
    l1Of(logsLogGroup).overrideLogicalId('Logs');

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

    const workerRole = new iam.Role(this, 'WorkerRole', {
      description: 'Runs the workers',
      assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com'),
      permissionsBoundary: workerRoleManagedPolicy,
      managedPolicies: [
        iam.ManagedPolicy.fromAwsManagedPolicyName('service-role/AWSLambdaBasicExecutionRole'),
        readOnlyAccess,
        shared,
      ],
      inlinePolicies: {
        logs: new iam.PolicyDocument({
          statements: [
            // Only its own group
            new iam.PolicyStatement({
              actions: ['logs:CreateLogStream', 'logs:PutLogEvents'],
              resources: [logsLogGroup.logGroupArn],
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
    l1Of(workerRole).overrideLogicalId('WorkerRole');

    const boxRole = new iam.Role(this, 'BoxRole', {
      roleName: sub`box-${stage.valueAsString}`,
      path: '/boxes/',
      assumedBy: new iam.CompositePrincipal(
        new iam.ServicePrincipal('ec2.amazonaws.com'),
        new iam.ServicePrincipal('ssm.amazonaws.com'),
        new iam.ArnPrincipal('111111111111').withConditions({ StringEquals: { 'sts:ExternalId': 'shop' } }).withSessionTags(),
        new iam.WebIdentityPrincipal('cognito-identity.amazonaws.com', {
          StringEquals: { 'cognito-identity.amazonaws.com:aud': 'pool' },
        }),
      ),
      maxSessionDuration: cdk.Duration.hours(2),
    });
    boxRole.assumeRolePolicy?.addStatements(new iam.PolicyStatement({
      sid: 'NoRoot',
      effect: iam.Effect.DENY,
      principals: [new iam.ArnPrincipal('222222222222')],
      actions: ['sts:AssumeRole'],
    }));
    cdk.Tags.of(boxRole).add('team', 'boxes');
    l1Of(boxRole).cfnOptions.deletionPolicy = cdk.CfnDeletionPolicy.RETAIN;
    l1Of(boxRole).overrideLogicalId('BoxRole');

    const profile = new iam.InstanceProfile(this, 'Profile', {
      instanceProfileName: 'box',
      path: '/',
      role: boxRole,
    });
    l1Of(profile).overrideLogicalId('Profile');

    const admins = new iam.CfnGroup(this, 'Admins');

    const peopleUser = iam.User.fromUserName(this, 'PeopleUser', 'builder');
    const importedAdmins = iam.Group.fromGroupName(this, 'ImportedAdmins', admins.ref);

    const people = new iam.ManagedPolicy(this, 'People', {
      managedPolicyName: 'people',
      description: 'For people',
      path: '/people/',
      users: [peopleUser],
      groups: [importedAdmins],
      statements: [
        new iam.PolicyStatement({
          actions: ['s3:ListAllMyBuckets'],
          resources: ['*'],
        }),
      ],
    });
    l1Of(people).overrideLogicalId('People');

    const alerts = new sns.Topic(this, 'Alerts');
    l1Of(alerts).overrideLogicalId('Alerts');

    const liveRightsRole = iam.Role.fromRoleName(this, 'LiveRightsRole', 'legacy');

    const liveRights = new iam.Policy(this, 'LiveRights', {
      policyName: 'live',
      roles: [boxRole, liveRightsRole],
      statements: [
        new iam.PolicyStatement({
          actions: ['sns:Publish'],
          resources: [alerts.topicArn],
        }),
      ],
    });
    onlyIf(liveRights, isLive);
    l1Of(liveRights).overrideLogicalId('LiveRights');

    const workerLayerVersion = lambda.LayerVersion.fromLayerVersionArn(
      this,
      'WorkerLayerVersion',
      'arn:aws:lambda:eu-west-1:111111111111:layer:tools:3',
    );

    const worker = new lambda.Function(this, 'Worker', {
      functionName: sub`worker-${stage.valueAsString}`,
      description: 'Works',
      runtime: lambda.Runtime.NODEJS_20_X,
      architecture: lambda.Architecture.ARM_64,
      handler: 'index.handler',
      role: workerRole,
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
    l1Of(worker).addResourceDependency(l1Of(workerRole));
    l1Of(worker).overrideLogicalId('Worker');

    const importedWorkerRole = iam.Role.fromRoleArn(this, 'ImportedWorkerRole', workerRole.roleArn);
    const cleanerBucket = s3.Bucket.fromBucketName(this, 'CleanerBucket', 'builds');

    const cleaner = new lambda.Function(this, 'Cleaner', {
      runtime: lambda.Runtime.PYTHON_3_12,
      handler: 'main.run',
      // An import, since the role itself would give the function a DependsOn.
      role: importedWorkerRole,
      code: lambda.Code.fromBucket(cleanerBucket, 'cleaner.zip', '4'),
    });
    l1Of(cleaner).overrideLogicalId('Cleaner');

    const audit = new logs.LogGroup(this, 'Audit', {
      retention: logs.RetentionDays.INFINITE,
      removalPolicy: cdk.RemovalPolicy.RETAIN,
    });
    l1Of(audit).overrideLogicalId('Audit');

    const debug = new logs.LogGroup(this, 'Debug', {
      retention: days.valueAsNumber,
      removalPolicy: cdk.RemovalPolicy.DESTROY,
    });
    l1Of(debug).overrideLogicalId('Debug');

    const errors = new logs.MetricFilter(this, 'Errors', {
      filterName: 'errors',
      logGroup: logsLogGroup,
      filterPattern: logs.FilterPattern.literal('{ $.level = "error" }'),
      metricNamespace: 'Shop',
      metricName: 'Errors',
      metricValue: '1',
      defaultValue: 0,
      unit: cloudwatch.Unit.COUNT,
    });
    l1Of(errors).overrideLogicalId('Errors');

    const failing = new cloudwatch.Alarm(this, 'Failing', {
      alarmName: 'failing',
      alarmDescription: 'The worker fails',
      metric: new cloudwatch.Metric({
        namespace: 'AWS/Lambda',
        metricName: 'Errors',
        dimensionsMap: { FunctionName: worker.functionName },
        statistic: cloudwatch.Stats.SUM,
        period: cdk.Duration.minutes(5),
        unit: cloudwatch.Unit.COUNT,
      }),
      comparisonOperator: cloudwatch.ComparisonOperator.GREATER_THAN_THRESHOLD,
      threshold: days.valueAsNumber,
      evaluationPeriods: 3,
      datapointsToAlarm: 2,
      treatMissingData: cloudwatch.TreatMissingData.NOT_BREACHING,
      actionsEnabled: true,
    });
    failing.addAlarmAction(new cloudwatchActions.SnsAction(alerts));
    failing.addAlarmAction(alarmAction(cdk.Fn.importValue('pager')));
    failing.addOkAction(new cloudwatchActions.SnsAction(alerts));
    failing.addInsufficientDataAction(new cloudwatchActions.SnsAction(alerts));
    onlyIf(failing, isLive);
    l1Of(failing).overrideLogicalId('Failing');

    const slow = new cloudwatch.Alarm(this, 'Slow', {
      metric: new cloudwatch.Metric({
        namespace: 'AWS/Lambda',
        metricName: 'Duration',
        statistic: 'p99',
        period: cdk.Duration.minutes(1),
      }),
      comparisonOperator: cloudwatch.ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      threshold: 1.5,
      evaluationPeriods: 1,
      evaluateLowSampleCountPercentile: 'ignore',
    });
    l1Of(slow).overrideLogicalId('Slow');

    const tagged = new config.ManagedRule(this, 'Tagged', {
      configRuleName: 'tagged',
      description: 'All has a team',
      identifier: config.ManagedRuleIdentifiers.REQUIRED_TAGS,
      inputParameters: { tag1Key: 'team' },
      maximumExecutionFrequency: config.MaximumExecutionFrequency.ONE_HOUR,
      ruleScope: config.RuleScope.fromResources([
        config.ResourceType.S3_BUCKET,
        config.ResourceType.of('AWS::Next::Thing'),
      ]),
    });
    l1Of(tagged).overrideLogicalId('Tagged');
  }
}
