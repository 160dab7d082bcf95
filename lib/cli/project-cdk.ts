import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { UsageError } from './common/usage';

type ResolveFilename = (request: string, parent: unknown, isMain: boolean, options?: { paths: string[] }) => string;

/**
 * Makes `aws-cdk-lib` and `constructs` mean the working directory's, wherever this package is installed. A project
 * without them gets this package's own.
 */
export function useProjectCdk(): void {
  // The CDK's linter takes seconds for each template, and its findings are not this command's.
  process.env.CDK_VALIDATION = 'false';
  const directory = [process.cwd(), __dirname].find(hasCdk);
  if (directory === undefined)
    throw new UsageError("aws-cdk-lib is not installed here; run 'npm install aws-cdk-lib constructs' first");
  // Node 20 has no public hook for `require`.
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (request, parent, isMain, options) => {
    const isPeer = /^(aws-cdk-lib|constructs)(\/|$)/.test(request);
    return resolveFilename(request, parent, isMain, isPeer ? { paths: [directory] } : options);
  };
}

function hasCdk(directory: string): boolean {
  try {
    const { resolve } = createRequire(join(directory, 'index.js'));
    return ['aws-cdk-lib', 'constructs'].every((name) => resolve(name));
  } catch {
    return false;
  }
}
