import { Fn } from 'aws-cdk-lib';
import type * as kms from 'aws-cdk-lib/aws-kms';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { L2_ID } from '../../include/members/member';
import { isTrue, valueAt } from '../../template/data/data';
import { eventsOf } from '../../template/sam/events';
import { adopt } from '../shared/adopt';
import { WrappedResource } from '../shared/wrapped-resource';
import { encryptionKeyOf } from './encryption';

class IncludedBucket extends s3.BucketBase {
  readonly bucketArn: string;
  readonly bucketName: string;
  readonly bucketDomainName: string;
  readonly bucketRegionalDomainName: string;
  readonly bucketDualStackDomainName: string;
  readonly bucketWebsiteUrl: string;
  readonly bucketWebsiteDomainName: string;
  policy?: s3.BucketPolicy;
  replicationRoleArn?: string;
  protected autoCreatePolicy = true;

  constructor(private readonly wrapped: WrappedResource) {
    super(wrapped.resource, L2_ID);
    this.bucketArn = wrapped.attribute('Arn');
    this.bucketName = wrapped.resource.ref;
    this.bucketDomainName = wrapped.attribute('DomainName');
    this.bucketRegionalDomainName = wrapped.attribute('RegionalDomainName');
    this.bucketDualStackDomainName = wrapped.attribute('DualStackDomainName');
    this.bucketWebsiteUrl = wrapped.attribute('WebsiteURL');
    this.bucketWebsiteDomainName = Fn.select(2, Fn.split('/', this.bucketWebsiteUrl));
    const { replicationConfiguration } = wrapped.resource as s3.CfnBucket;
    this.replicationRoleArn = valueAt(replicationConfiguration, 'role') as string | undefined;
  }

  get encryptionKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.wrapped);
  }

  get isWebsite(): boolean {
    return this.wrapped.has('WebsiteConfiguration');
  }

  get disallowPublicAccess(): boolean {
    return this.wrapped.values('PublicAccessBlockConfiguration', 'BlockPublicPolicy').every(isTrue);
  }

  override addEventNotification(...args: Parameters<s3.IBucket['addEventNotification']>): void {
    this.warnOfWrittenNotifications();
    super.addEventNotification(...args);
  }

  override enableEventBridgeNotification(): void {
    this.warnOfWrittenNotifications();
    super.enableEventBridgeNotification();
  }

  /** The CDK adds notifications through a custom resource, since the property would often make a cycle. */
  private warnOfWrittenNotifications(): void {
    const { wrapped } = this;
    const hasEvent = (each: WrappedResource): boolean =>
      eventsOf(each.properties()).some(({ properties }) => wrapped.isNamedIn(properties.Bucket));
    if (!wrapped.has('NotificationConfiguration') && !wrapped.neighbours('AWS::Lambda::Function').some(hasEvent))
      return;
    const message = `a custom resource adds notifications to '${wrapped.name}' beside those of the template, and a later change to the written ones will remove them; keep all of them in one place`;
    wrapped.warn(message, 'NotificationConfiguration');
  }
}

export function wrap(wrapped: WrappedResource): s3.IBucket {
  return adopt(new IncludedBucket(wrapped), wrapped);
}
