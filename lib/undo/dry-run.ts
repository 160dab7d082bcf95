// Synthesis changes an app: aspects run, lazy values are fixed, exports and parameters are made, and the result is kept.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Stage } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { synthesizeQuietlyInto } from '../cdk/internals/stages';
import { Checkpoint } from './checkpoint';
import { watchingHiddenState } from './hidden-state';

/**
 * Synthesizes an app as it is now, lets `read` look at the result, and then leaves the app and its output folder as
 * they were.
 */
export function dryRun<T>(construct: IConstruct, read: () => T): T {
  const { root } = construct.node;
  if (!Stage.isStage(root)) throw new Error(`${construct.node.path} is in no App, so it can't be synthesized`);
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  const checkpoint = new Checkpoint(root);
  try {
    return watchingHiddenState(checkpoint, () => {
      synthesizeQuietlyInto(folder, root);
      return read();
    });
  } finally {
    checkpoint.restore();
    rmSync(folder, { recursive: true, force: true });
  }
}
