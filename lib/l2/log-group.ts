import * as logs from 'aws-cdk-lib/aws-logs';
import { baseClassOf } from '../cdk/l2-internals';
import { L2_ID } from '../include/members/member';
import { adopt } from './adopt';
import { Backing } from './backing';

class IncludedLogGroup extends baseClassOf<logs.ILogGroup>(logs.LogGroup) {
  override readonly logGroupArn: string;
  override readonly logGroupName: string;

  constructor(backing: Backing) {
    super(backing.resource, L2_ID);
    this.logGroupArn = backing.attribute('Arn');
    this.logGroupName = backing.resource.ref;
  }

  override logGroupPhysicalName(): string {
    return this.logGroupName;
  }
}

export function wrap(backing: Backing): logs.ILogGroup {
  return adopt(new IncludedLogGroup(backing), backing);
}
