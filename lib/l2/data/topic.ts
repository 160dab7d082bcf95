import type * as kms from 'aws-cdk-lib/aws-kms';
import * as sns from 'aws-cdk-lib/aws-sns';
import { L2_ID } from '../../include/members/member';
import { adopt } from '../shared/adopt';
import { WrappedResource } from '../shared/wrapped-resource';
import { encryptionKeyOf } from './encryption';

class IncludedTopic extends sns.TopicBase {
  readonly topicArn: string;
  readonly topicName: string;
  protected readonly autoCreatePolicy = true;

  constructor(private readonly wrapped: WrappedResource) {
    super(wrapped.resource, L2_ID);
    this.topicArn = wrapped.resource.ref;
    this.topicName = wrapped.attribute('TopicName');
  }

  get fifo(): boolean {
    return this.wrapped.flag('FifoTopic');
  }

  get contentBasedDeduplication(): boolean {
    return this.wrapped.flag('ContentBasedDeduplication');
  }

  get masterKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.wrapped);
  }
}

export function wrap(wrapped: WrappedResource): sns.ITopic {
  return adopt(new IncludedTopic(wrapped), wrapped);
}
