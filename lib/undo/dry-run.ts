// Synthesis changes an app: aspects run, lazy values are fixed, exports and parameters are made, and the result is kept.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Stage } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { takeShortcuts } from '../cdk/internals/shortcuts';
import { synthesizeQuietlyInto } from '../cdk/internals/stages';
import { Checkpoint } from './checkpoint';
import { watchingHiddenState } from './hidden-state';

/** Synthesizes the app as it is now, lets `read` look at the result, and puts the app back. */
export type DryRun = <T>(read: () => T) => T;

/** Lets `work` make dry runs of an app, between which it must change nothing, since they share one checkpoint. */
export function withDryRuns<T>(construct: IConstruct, work: (dryRun: DryRun) => T): T {
  const { root } = construct.node;
  if (!Stage.isStage(root)) throw new Error(`${construct.node.path} is in no App, so it can't be synthesized`);
  const checkpoint = new Checkpoint(root);
  return work((read) => dryRun(root, checkpoint, read));
}

function dryRun<T>(root: Stage, checkpoint: Checkpoint, read: () => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  try {
    return watchingHiddenState(checkpoint, () => {
      takeShortcuts(root);
      synthesizeQuietlyInto(folder, root);
      return read();
    });
  } finally {
    checkpoint.restore();
    rmSync(folder, { recursive: true, force: true });
  }
}
