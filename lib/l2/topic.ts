import type * as kms from 'aws-cdk-lib/aws-kms';
import * as sns from 'aws-cdk-lib/aws-sns';
import { L2_ID } from '../include/members/member';
import { adopt } from './adopt';
import { Backing } from './backing';
import { encryptionKeyOf } from './encryption';

class IncludedTopic extends sns.TopicBase {
  readonly topicArn: string;
  readonly topicName: string;
  protected readonly autoCreatePolicy = true;

  constructor(private readonly backing: Backing) {
    super(backing.resource, L2_ID);
    this.topicArn = backing.resource.ref;
    this.topicName = backing.attribute('TopicName');
  }

  get fifo(): boolean {
    return this.backing.flag('FifoTopic');
  }

  get contentBasedDeduplication(): boolean {
    return this.backing.flag('ContentBasedDeduplication');
  }

  get masterKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.backing);
  }
}

export function wrap(backing: Backing): sns.ITopic {
  return adopt(new IncludedTopic(backing), backing);
}
