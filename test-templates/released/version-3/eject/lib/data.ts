// Every resource here becomes an L2, and between them they use each property that the rows know.

import * as cdk from 'aws-cdk-lib';
import * as dynamodb from 'aws-cdk-lib/aws-dynamodb';
import * as events from 'aws-cdk-lib/aws-events';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as secretsmanager from 'aws-cdk-lib/aws-secretsmanager';
import * as sns from 'aws-cdk-lib/aws-sns';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { l1Of, partOf } from './cfn-lifted';
import { sub } from './cfn-text';

export class Data extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    const stage = new cdk.CfnParameter(this, 'Stage', {
      type: 'String',
      default: 'test',
    });

    const days = new cdk.CfnParameter(this, 'Days', {
      type: 'Number',
      default: 7,
    });

    // Where receipts are kept
    const receipts = new s3.Bucket(this, 'Receipts', {
      bucketName: sub`receipts-${stage.valueAsString}`,
      encryption: s3.BucketEncryption.S3_MANAGED,
      bucketKeyEnabled: true,
      blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
      objectOwnership: s3.ObjectOwnership.BUCKET_OWNER_ENFORCED,
      versioned: true,
      objectLockEnabled: true,
      objectLockDefaultRetention: s3.ObjectLockRetention.governance(cdk.Duration.days(30)),
      lifecycleRules: [
        // The auditors ask for this
        {
          id: 'archive',
          prefix: 'old/',
          transitions: [{ storageClass: s3.StorageClass.GLACIER, transitionAfter: cdk.Duration.days(90) }],
          expiration: cdk.Duration.days(days.valueAsNumber),
        },
        {
          enabled: false,
          expiredObjectDeleteMarker: true,
          noncurrentVersionExpiration: cdk.Duration.days(3),
          noncurrentVersionsToRetain: 2,
          abortIncompleteMultipartUploadAfter: cdk.Duration.days(1),
        },
      ],
      removalPolicy: cdk.RemovalPolicy.RETAIN,
    });
    cdk.Tags.of(receipts).add('team', 'checkout');
    cdk.Tags.of(receipts).add('stage', stage.valueAsString);
    l1Of(receipts).overrideLogicalId('Receipts');

    const receiptsPolicy = new s3.BucketPolicy(this, 'ReceiptsPolicy', { bucket: receipts });
    receiptsPolicy.document.addStatements(new iam.PolicyStatement({
      sid: 'OnlyTls',
      effect: iam.Effect.DENY,
      principals: [new iam.StarPrincipal()],
      actions: ['s3:*'],
      resources: [receipts.bucketArn, sub`${receipts.bucketArn}/*`],
      conditions: { Bool: { 'aws:SecureTransport': false } },
    }));
    receipts.policy = receiptsPolicy;
    l1Of(receiptsPolicy).overrideLogicalId('ReceiptsPolicy');

    const site = new s3.Bucket(this, 'Site', {
      bucketName: 'shop-site',
      encryption: s3.BucketEncryption.KMS_MANAGED,
      blockPublicAccess: new s3.BlockPublicAccess({
        blockPublicAcls: true,
        blockPublicPolicy: false,
        ignorePublicAcls: true,
        restrictPublicBuckets: false,
      }),
      accessControl: s3.BucketAccessControl.PRIVATE,
      cors: [
        {
          id: 'all',
          allowedMethods: [s3.HttpMethods.GET],
          allowedOrigins: ['*'],
          allowedHeaders: ['a'],
          exposedHeaders: ['b'],
          maxAge: 60,
        },
      ],
      websiteIndexDocument: 'index.html',
      websiteErrorDocument: 'error.html',
      removalPolicy: cdk.RemovalPolicy.RETAIN,
    });
    l1Of(site).cfnOptions.updateReplacePolicy = cdk.CfnDeletionPolicy.DELETE;
    l1Of(site).overrideLogicalId('Site');

    const importedSite = s3.Bucket.fromBucketName(this, 'ImportedSite', 'shop-site');

    const sitePolicy = new s3.BucketPolicy(this, 'SitePolicy', { bucket: importedSite });
    sitePolicy.document.addStatements(
      new iam.PolicyStatement({
        principals: [new iam.AnyPrincipal()],
        actions: ['s3:GetObject'],
        resources: ['arn:aws:s3:::shop-site/*'],
      }),
      new iam.PolicyStatement({
        effect: iam.Effect.DENY,
        notPrincipals: [new iam.CanonicalUserPrincipal('abc')],
        notActions: ['s3:Get*'],
        notResources: ['arn:aws:s3:::shop-site'],
      }),
    );
    site.policy = sitePolicy;
    l1Of(sitePolicy).overrideLogicalId('SitePolicy');

    const sharedKey = kms.Key.fromKeyArn(
      this,
      'SharedKey',
      sub`arn:${cdk.Aws.PARTITION}:kms:${cdk.Aws.REGION}:${cdk.Aws.ACCOUNT_ID}:key/shared-key`,
    );

    const vault = new s3.Bucket(this, 'Vault', {
      encryption: s3.BucketEncryption.KMS,
      encryptionKey: sharedKey,
      removalPolicy: cdk.RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    });
    l1Of(vault).overrideLogicalId('Vault');

    const legacy = sqs.Queue.fromQueueArn(this, 'Legacy', 'arn:aws:sqs:eu-west-1:111111111111:legacy');

    const failedOrders = new sqs.Queue(this, 'FailedOrders', {
      deliveryDelay: cdk.Duration.seconds(0),
      receiveMessageWaitTime: cdk.Duration.seconds(20),
      retentionPeriod: cdk.Duration.days(14),
      maxMessageSizeBytes: 2048,
      encryption: sqs.QueueEncryption.SQS_MANAGED,
      redriveAllowPolicy: { redrivePermission: sqs.RedrivePermission.BY_QUEUE, sourceQueues: [legacy] },
    });
    l1Of(failedOrders).addMetadata('Owner', 'checkout');
    l1Of(failedOrders).overrideLogicalId('FailedOrders');

    const orders = new sqs.Queue(this, 'Orders', {
      visibilityTimeout: cdk.Duration.minutes(2),
      deadLetterQueue: { queue: failedOrders, maxReceiveCount: 3 },
      removalPolicy: cdk.RemovalPolicy.RETAIN,
    });
    l1Of(orders).overrideLogicalId('Orders');

    const placed = new sns.Topic(this, 'Placed', {
      displayName: 'Placed orders',
      signatureVersion: '2',
      tracingConfig: sns.TracingConfig.ACTIVE,
    });
    l1Of(placed).overrideLogicalId('Placed');

    orders.addToResourcePolicy(new iam.PolicyStatement({
      principals: [new iam.ServicePrincipal('sns.amazonaws.com')],
      actions: ['sqs:SendMessage'],
      resources: [orders.queueArn],
      conditions: { ArnEquals: { 'aws:SourceArn': placed.topicArn } },
    }));
    const ordersPolicy = partOf(orders, 'Policy');
    ordersPolicy.overrideLogicalId('OrdersPolicy');

    const payments = new sqs.Queue(this, 'Payments', {
      queueName: 'payments.fifo',
      fifo: true,
      contentBasedDeduplication: true,
      deduplicationScope: sqs.DeduplicationScope.MESSAGE_GROUP,
      fifoThroughputLimit: sqs.FifoThroughputLimit.PER_MESSAGE_GROUP_ID,
      encryption: sqs.QueueEncryption.KMS_MANAGED,
      dataKeyReuse: cdk.Duration.hours(1),
    });
    l1Of(payments).overrideLogicalId('Payments');

    const refunds = new sqs.Queue(this, 'Refunds', {
      encryption: sqs.QueueEncryption.KMS,
      encryptionMasterKey: sharedKey,
    });
    l1Of(refunds).overrideLogicalId('Refunds');

    placed.addToResourcePolicy(new iam.PolicyStatement({
      sid: 'Events',
      principals: [new iam.ServicePrincipal('events.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [placed.topicArn],
    }));
    const placedPolicy = partOf(placed, 'Policy');
    placedPolicy.overrideLogicalId('PlacedPolicy');

    const paidKey = kms.Key.fromKeyArn(this, 'PaidKey', 'arn:aws:kms:eu-west-1:111111111111:key/1234');

    const paid = new sns.Topic(this, 'Paid', {
      topicName: 'paid.fifo',
      fifo: true,
      contentBasedDeduplication: true,
      masterKey: paidKey,
    });
    l1Of(paid).overrideLogicalId('Paid');

    const toOrders = new sns.Subscription(this, 'ToOrders', {
      topic: placed,
      protocol: sns.SubscriptionProtocol.SQS,
      endpoint: orders.queueArn,
      rawMessageDelivery: true,
      region: 'eu-west-1',
    });
    l1Of(toOrders).addResourceDependency(ordersPolicy);
    l1Of(toOrders).overrideLogicalId('ToOrders');

    const bus = new events.EventBus(this, 'Bus', {
      eventBusName: sub`shop-${stage.valueAsString}`,
      description: 'All events',
      deadLetterQueue: failedOrders,
    });
    l1Of(bus).overrideLogicalId('Bus');

    const carts = new dynamodb.Table(this, 'Carts', {
      tableName: 'carts',
      partitionKey: { name: 'user', type: dynamodb.AttributeType.STRING },
      sortKey: { name: 'time', type: dynamodb.AttributeType.NUMBER },
      readCapacity: 2,
      writeCapacity: 1,
      removalPolicy: cdk.RemovalPolicy.DESTROY,
    });
    carts.addGlobalSecondaryIndex({
      indexName: 'byItem',
      partitionKey: { name: 'item', type: dynamodb.AttributeType.STRING },
      readCapacity: 1,
      writeCapacity: 1,
      projectionType: dynamodb.ProjectionType.INCLUDE,
      nonKeyAttributes: ['price'],
    });
    carts.addLocalSecondaryIndex({
      indexName: 'byPrice',
      sortKey: { name: 'price', type: dynamodb.AttributeType.NUMBER },
      projectionType: dynamodb.ProjectionType.ALL,
    });
    l1Of(carts).overrideLogicalId('Carts');

    const sessions = new dynamodb.Table(this, 'Sessions', {
      partitionKey: { name: 'id', type: dynamodb.AttributeType.STRING },
      billingMode: dynamodb.BillingMode.PAY_PER_REQUEST,
      tableClass: dynamodb.TableClass.STANDARD_INFREQUENT_ACCESS,
      stream: dynamodb.StreamViewType.NEW_IMAGE,
      timeToLiveAttribute: 'expires',
      encryption: dynamodb.TableEncryption.AWS_MANAGED,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true, recoveryPeriodInDays: 7 },
      deletionProtection: true,
      removalPolicy: cdk.RemovalPolicy.DESTROY,
    });
    l1Of(sessions).overrideLogicalId('Sessions');

    const password = new secretsmanager.Secret(this, 'Password', {
      secretName: sub`${stage.valueAsString}/password`,
      description: 'For the database',
      generateSecretString: {
        secretStringTemplate: '{"user": "shop"}',
        generateStringKey: 'password',
        passwordLength: 20,
        excludeCharacters: '"@/\\',
        excludeLowercase: false,
        excludeUppercase: false,
        excludeNumbers: false,
        excludePunctuation: true,
        includeSpace: false,
        requireEachIncludedType: true,
      },
    });
    l1Of(password).overrideLogicalId('Password');

    password.addToResourcePolicy(new iam.PolicyStatement({
      effect: iam.Effect.DENY,
      principals: [new iam.ArnPrincipal(sub`arn:${cdk.Aws.PARTITION}:iam::${cdk.Aws.ACCOUNT_ID}:root`)],
      actions: ['secretsmanager:DeleteSecret'],
      resources: ['*'],
    }));
    const passwordPolicy = partOf(password, 'Policy');
    passwordPolicy.overrideLogicalId('PasswordPolicy');

    const token = new secretsmanager.Secret(this, 'Token', {
      secretStringValue: cdk.SecretValue.unsafePlainText(stage.valueAsString),
    });
    l1Of(token).overrideLogicalId('Token');

    new cdk.CfnOutput(this, 'Website', { value: site.bucketWebsiteUrl });
    new cdk.CfnOutput(this, 'Stream', { value: l1Of(sessions).getAtt('StreamArn').toString() });
    new cdk.CfnOutput(this, 'OrdersName', { value: orders.queueName });
  }
}
