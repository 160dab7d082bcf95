import { Fn } from 'aws-cdk-lib';
import type * as kms from 'aws-cdk-lib/aws-kms';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { L2_ID } from '../include/members/member';
import { findAt, isTrue, valueAt } from '../template/data/data';
import { adopt } from './adopt';
import { Backing } from './backing';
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

  constructor(private readonly backing: Backing) {
    super(backing.resource, L2_ID);
    this.bucketArn = backing.attribute('Arn');
    this.bucketName = backing.resource.ref;
    this.bucketDomainName = backing.attribute('DomainName');
    this.bucketRegionalDomainName = backing.attribute('RegionalDomainName');
    this.bucketDualStackDomainName = backing.attribute('DualStackDomainName');
    this.bucketWebsiteUrl = backing.attribute('WebsiteURL');
    this.bucketWebsiteDomainName = Fn.select(2, Fn.split('/', this.bucketWebsiteUrl));
    const { replicationConfiguration } = backing.resource as s3.CfnBucket;
    this.replicationRoleArn = valueAt(replicationConfiguration, 'role') as string | undefined;
  }

  get encryptionKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.backing);
  }

  get isWebsite(): boolean {
    return this.backing.has('WebsiteConfiguration');
  }

  get disallowPublicAccess(): boolean {
    return this.backing.values('PublicAccessBlockConfiguration', 'BlockPublicPolicy').every(isTrue);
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
    const { backing } = this;
    const hasEvent = (each: Backing): boolean =>
      each
        .values('Events')
        .some((events) => findAt(events, ['*', 'Properties', 'Bucket']).some(({ value }) => backing.isNamedIn(value)));
    if (!backing.has('NotificationConfiguration') && !backing.neighbours('AWS::Serverless::Function').some(hasEvent))
      return;
    const message = `a custom resource adds notifications to '${backing.name}' beside those of the template, and a later change to the written ones will remove them; keep all of them in one place`;
    backing.warn(message, 'NotificationConfiguration');
  }
}

export function wrap(backing: Backing): s3.IBucket {
  return adopt(new IncludedBucket(backing), backing);
}
