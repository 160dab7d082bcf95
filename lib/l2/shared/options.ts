import type * as ec2 from 'aws-cdk-lib/aws-ec2';
import type * as kms from 'aws-cdk-lib/aws-kms';
import type * as lambda from 'aws-cdk-lib/aws-lambda';

/** An included Lambda function. */
export interface IIncludedFunction extends lambda.IFunction {
  /** Sets an environment variable, beside those that the template has. */
  addEnvironment(key: string, value: string): IIncludedFunction;
}

/** Options for the L2 of a resource that may be encrypted. */
export interface EncryptedResourceOptions {
  /**
   * The key that grants on the resource also cover. It changes nothing in the resource itself.
   * @default - the key in the template that the resource names; if it names another, a grant that needs it is an error
   */
  readonly encryptionKey?: kms.IKey;
}

/** Options for the L2 of a VPC. */
export interface IncludedVpcOptions {
  /**
   * The types of subnets, by their names in the template.
   * @default - a subnet is typed by its routes, and left out with a warning if those or the subnet are conditional
   */
  readonly subnetTypes?: Record<string, ec2.SubnetType>;
}

/** Options for the L2 of an ECS cluster. */
export interface IncludedClusterOptions {
  /**
   * The VPC that the cluster's services run in.
   * @default - the template's VPC, if it has exactly one
   */
  readonly vpc?: ec2.IVpc;
}
