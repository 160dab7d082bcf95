// The only code that calls AWS. It reads, and never asks for more than a stack's settings, template and children.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Sdk from '@aws-sdk/client-cloudformation';
import { STACK } from '../../include/plan/plan-tree';
import { UsageError } from '../common/usage';

const SDK = '@aws-sdk/client-cloudformation';

export interface Access {
  readonly profile?: string;
  readonly region?: string;
}

export type StackDescription = Sdk.Stack;

/** The stacks of one account and region. */
export class DeployedStacks {
  private readonly sdk = loadSdk();
  private readonly client: Sdk.CloudFormationClient;

  constructor({ profile, region }: Access) {
    this.client = new this.sdk.CloudFormationClient({ profile, region });
  }

  async describe(stack: string): Promise<StackDescription> {
    const command = new this.sdk.DescribeStacksCommand({ StackName: stack });
    const [found] = (await this.explained('DescribeStacks', stack, this.client.send(command))).Stacks ?? [];
    if (found === undefined) throw await this.noSuchStack(stack);
    return found;
  }

  /** As it was submitted, before any transform. */
  async template(stack: string): Promise<string> {
    const command = new this.sdk.GetTemplateCommand({ StackName: stack, TemplateStage: 'Original' });
    return (await this.explained('GetTemplate', stack, this.client.send(command))).TemplateBody ?? '';
  }

  /** The nested stacks that exist, by their logical IDs. */
  async children(stack: string): Promise<Map<string, string>> {
    const children = new Map<string, string>();
    let token: string | undefined;
    do {
      const command = new this.sdk.ListStackResourcesCommand({ StackName: stack, NextToken: token });
      const page = await this.explained('ListStackResources', stack, this.client.send(command));
      for (const {
        ResourceType,
        ResourceStatus,
        LogicalResourceId,
        PhysicalResourceId,
      } of page.StackResourceSummaries ?? []) {
        if (ResourceType === STACK && ResourceStatus !== 'DELETE_COMPLETE' && LogicalResourceId && PhysicalResourceId)
          children.set(LogicalResourceId, PhysicalResourceId);
      }
      token = page.NextToken;
    } while (token);
    return children;
  }

  private async explained<T>(action: string, stack: string, call: Promise<T>): Promise<T> {
    try {
      return await call;
    } catch (cause) {
      const { name, message } = cause as Error;
      if (name === 'ValidationError' && message.includes('does not exist')) throw await this.noSuchStack(stack);
      if (message.includes('Region is missing'))
        throw new UsageError('no AWS region is set; pass --region, or set AWS_REGION');
      throw new Error(explanationOf(cause as Error, action, stack), { cause });
    }
  }

  private async noSuchStack(stack: string): Promise<Error> {
    return new UsageError(
      `there is no stack '${stack}' in ${await this.client.config.region()}; check its name, --region and --profile`,
    );
  }
}

function explanationOf({ name, message }: Error, action: string, stack: string): string {
  if (/CredentialsProviderError|TokenProviderError/.test(name))
    return `no AWS credentials were found; sign in, or pass --profile (${message})`;
  if (/ExpiredToken|InvalidClientTokenId|SignatureDoesNotMatch/.test(name))
    return `AWS does not accept your credentials; sign in again, or pass --profile (${message})`;
  if (name.startsWith('AccessDenied'))
    return `you have no access to the stack '${stack}'; reading it needs cloudformation:${action} (${message})`;
  return `the stack '${stack}' could not be read: ${message || name}`;
}

/** The project's own copy comes first, as with the CDK. */
function loadSdk(): typeof Sdk {
  for (const folder of [process.cwd(), __dirname]) {
    try {
      return createRequire(join(folder, 'index.js'))(SDK) as typeof Sdk;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new UsageError(`--from-stack needs ${SDK}; run 'npm install ${SDK}' first`);
}
