import { dirname } from 'node:path';
import { loadModule } from '../../loading/load-module';

/** The release of aws-cdk-lib that is installed. */
export function cdkVersion(): string {
  return (loadModule('aws-cdk-lib/package.json') as { version: string }).version;
}

/** The oldest `cdk` CLI that can read what that release synthesizes. Early releases don't say, and any of today's can. */
export function minimumCliVersion(): string {
  const { Manifest } = loadModule('aws-cdk-lib/cloud-assembly-schema') as {
    Manifest: { cliVersion?: () => string | undefined };
  };
  return Manifest.cliVersion?.() ?? '2.1000.0';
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
