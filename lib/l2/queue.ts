import type * as kms from 'aws-cdk-lib/aws-kms';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { L2_ID } from '../include/members/member';
import { isTrue } from '../template/data/data';
import { adopt } from './adopt';
import { Backing } from './backing';
import { encryptionKeyOf, isAwsManaged } from './encryption';

class IncludedQueue extends sqs.QueueBase {
  readonly queueArn: string;
  readonly queueUrl: string;
  readonly queueName: string;
  protected readonly autoCreatePolicy = true;

  constructor(private readonly backing: Backing) {
    super(backing.resource, L2_ID);
    this.queueArn = backing.attribute('Arn');
    this.queueUrl = backing.resource.ref;
    this.queueName = backing.attribute('QueueName');
  }

  get fifo(): boolean {
    return this.backing.flag('FifoQueue');
  }

  get encryptionMasterKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.backing);
  }

  get encryptionType(): sqs.QueueEncryption | undefined {
    const { backing } = this;
    if (backing.values('KmsMasterKeyId').every(isAwsManaged)) return sqs.QueueEncryption.KMS_MANAGED;
    if (backing.has('KmsMasterKeyId')) return sqs.QueueEncryption.KMS;
    return backing.values('SqsManagedSseEnabled').every(isTrue) ? sqs.QueueEncryption.SQS_MANAGED : undefined;
  }
}

export function wrap(backing: Backing): sqs.IQueue {
  return adopt(new IncludedQueue(backing), backing);
}
