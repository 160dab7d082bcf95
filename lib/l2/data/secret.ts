import { Fn } from 'aws-cdk-lib';
import type * as iam from 'aws-cdk-lib/aws-iam';
import type * as kms from 'aws-cdk-lib/aws-kms';
import * as secretsmanager from 'aws-cdk-lib/aws-secretsmanager';
import { baseClassOf } from '../../cdk/internals/l2s';
import { stated } from '../../include/members/environments';
import { L2_ID } from '../../include/members/member';
import { adopt } from '../shared/adopt';
import { WrappedResource } from '../shared/wrapped-resource';
import { encryptionKeyOf } from './encryption';

type Base = Omit<
  secretsmanager.ISecret,
  'encryptionKey' | 'secretName' | 'attach' | 'addRotationSchedule' | 'grantRead' | 'grantWrite'
> & {
  attach(target: secretsmanager.ISecretAttachmentTarget): secretsmanager.ISecret;
  addRotationSchedule(id: string, options: secretsmanager.RotationScheduleOptions): secretsmanager.RotationSchedule;
  grantRead(grantee: iam.IGrantable, versionStages?: string[]): iam.Grant;
  grantWrite(grantee: iam.IGrantable): iam.Grant;
};

class IncludedSecret extends baseClassOf<Base>(secretsmanager.Secret) {
  override readonly secretArn: string;
  protected readonly autoCreatePolicy = true;

  constructor(private readonly wrapped: WrappedResource) {
    super(wrapped.resource, L2_ID);
    this.secretArn = wrapped.resource.ref;
  }

  get encryptionKey(): kms.IKey | undefined {
    return encryptionKeyOf(this.wrapped);
  }

  get secretName(): string {
    const { name } = this.wrapped.resource as secretsmanager.CfnSecret;
    if (name !== undefined && !this.wrapped.values('Name').includes(undefined)) return name;
    if (this.wrapped.has('Name'))
      this.wrapped.refuse('a condition decides whether it has a Name; use secretArn', 'Name');
    // A generated name has one hyphen, and the ARN adds a second with six random characters.
    const parts = Fn.split('-', Fn.select(6, Fn.split(':', this.secretArn)));
    return Fn.join('-', [Fn.select(0, parts), Fn.select(1, parts)]);
  }

  override grantRead(grantee: iam.IGrantable, versionStages?: string[]): iam.Grant {
    this.expectKeyFor(grantee);
    return super.grantRead(grantee, versionStages);
  }

  override grantWrite(grantee: iam.IGrantable): iam.Grant {
    this.expectKeyFor(grantee);
    return super.grantWrite(grantee);
  }

  override attach(target: secretsmanager.ISecretAttachmentTarget): secretsmanager.ISecret {
    this.wrapped.expectNone('AWS::SecretsManager::SecretTargetAttachment', 'SecretId');
    return super.attach(target);
  }

  override addRotationSchedule(
    id: string,
    options: secretsmanager.RotationScheduleOptions,
  ): secretsmanager.RotationSchedule {
    const attachments = this.wrapped.referrers('AWS::SecretsManager::SecretTargetAttachment', 'SecretId');
    for (const secret of [this.wrapped, ...attachments])
      secret.expectNone('AWS::SecretsManager::RotationSchedule', 'SecretId');
    return super.addRotationSchedule(id, options);
  }

  private expectKeyFor({ grantPrincipal: { principalAccount = this.stack.account } }: iam.IGrantable): void {
    const isForeign =
      stated(principalAccount) !== undefined &&
      stated(this.stack.account) !== undefined &&
      principalAccount !== this.stack.account;
    if (isForeign && this.encryptionKey === undefined)
      this.wrapped.refuse("another account can't use the key of AWS that it is encrypted with; give it a KmsKeyId");
  }
}

export function wrap(wrapped: WrappedResource): secretsmanager.ISecret {
  return adopt(new IncludedSecret(wrapped), wrapped);
}
