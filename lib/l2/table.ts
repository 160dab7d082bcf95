import * as dynamodb from 'aws-cdk-lib/aws-dynamodb';
import type * as iam from 'aws-cdk-lib/aws-iam';
import type * as kms from 'aws-cdk-lib/aws-kms';
import { peek } from '../cdk/peek';
import { L2_ID } from '../include/members/member';
import { asList } from '../template/data/data';
import { adopt } from './adopt';
import { Backing } from './backing';
import { encryptionKeyOf } from './encryption';
import { addStatement, expectGranted } from './statements';

class IncludedTable extends dynamodb.TableBase {
  readonly tableArn: string;
  readonly tableName: string;
  readonly regions = [];
  resourcePolicy?: iam.PolicyDocument;

  constructor(private readonly backing: Backing) {
    super(backing.resource, L2_ID);
    this.tableArn = backing.attribute('Arn');
    this.tableName = backing.resource.ref;
  }

  get tableStreamArn(): string | undefined {
    return this.backing.has('StreamSpecification') ? this.backing.attribute('StreamArn') : undefined;
  }

  get encryptionKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.backing);
  }

  protected get hasIndex(): boolean {
    return hasIndex(this.backing);
  }

  addToResourcePolicy(statement: iam.PolicyStatement): iam.AddToResourcePolicyResult {
    return addToTablePolicy(this.backing, statement);
  }

  override grantStream(grantee: iam.IGrantable, ...actions: string[]): iam.Grant {
    return expectGranted(super.grantStream(grantee, ...actions), this.backing, 'its stream');
  }

  override grantStreamRead(grantee: iam.IGrantable): iam.Grant {
    return expectGranted(super.grantStreamRead(grantee), this.backing, 'its stream');
  }

  override grantTableListStreams(grantee: iam.IGrantable): iam.Grant {
    return expectGranted(super.grantTableListStreams(grantee), this.backing, 'its stream');
  }
}

export function wrap(backing: Backing): dynamodb.ITable {
  return adopt(new IncludedTable(backing), backing);
}

export function hasIndex(backing: Backing): boolean {
  const indexes = ['GlobalSecondaryIndexes', 'LocalSecondaryIndexes'].flatMap((property) => backing.values(property));
  return indexes.flatMap(asList).length > 0;
}

export function addToTablePolicy(backing: Backing, statement: iam.PolicyStatement): iam.AddToResourcePolicyResult {
  if (backing.isSam)
    backing.refuse('a SimpleTable has no policy; grant to a role in the same account, or use AWS::DynamoDB::Table');
  if (backing.isNamedIn(peek(backing.resource, [statement.resources, statement.conditions])))
    backing.refuse(
      "its policy is one of its properties, and so can't refer to the table; use addToResourcePolicy with the resource '*'",
    );
  return addStatement(backing, ['ResourcePolicy', 'PolicyDocument'], statement);
}
