import type { Stack } from 'aws-cdk-lib';
import type { Template } from 'aws-cdk-lib/assertions';
import { loadModule } from '../loading/load-module';
import type * as Testing from './index';

/** What an assertion is to accept. */
export interface IncludeAssertionOptions {
  /**
   * Paths, such as `/Resources/Queue/Properties/QueueName`. For `assertNoReplacements`, also the names of resources.
   * @default - nothing is accepted
   */
  readonly allow?: string[];
}

/** The main entry exports this class, and most apps never call it. */
const testing = (): typeof Testing => loadModule('../testing/index') as typeof Testing;

/** The functions of `cdk-cfn-include/testing`, for Python, Java and Go. */
export class IncludeAssertions {
  private constructor(private readonly stack: Stack) {}

  /** Assertions on a stack. Each looks at the stack as it is at that moment, and leaves its app as it was. */
  static fromStack(stack: Stack): IncludeAssertions {
    return new IncludeAssertions(stack);
  }

  /** The CDK's `Template` for a YAML or JSON file. */
  static loadTemplate(file: string): Template {
    return testing().loadTemplate(file);
  }

  /** Throws with each place where the stack's template differs from the file. */
  assertUnchanged(file: string, options?: IncludeAssertionOptions): void {
    testing().assertUnchanged(this.stack, file, options);
  }

  /** Like `assertUnchanged`, but it accepts the respellings that ejected code makes. */
  assertEquivalent(file: string, options?: IncludeAssertionOptions): void {
    testing().assertEquivalent(this.stack, file, options);
  }

  /** Throws unless deploying the stack over the file is known to delete and replace nothing. Returns warnings. */
  assertNoReplacements(file: string, options?: IncludeAssertionOptions): string[] {
    return testing().assertNoReplacements(this.stack, file, options).slice();
  }
}
