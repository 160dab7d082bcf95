import { dirname } from 'node:path';
import { loadModule } from '../../loading/load-module';

/** The release of aws-cdk-lib that is installed. */
export function cdkVersion(): string {
  return (loadModule('aws-cdk-lib/package.json') as { version: string }).version;
}

let folder: string | undefined;

/** Where that release is installed. */
export function cdkFolder(): string {
  return (folder ??= dirname(require.resolve('aws-cdk-lib')));
}

export function incompatibleCdk(what: string): Error {
  return new Error(
    `cdk-cfn-include does not work with aws-cdk-lib ${cdkVersion()}: ${what}. Upgrade cdk-cfn-include, or use an earlier aws-cdk-lib.`,
  );
}
