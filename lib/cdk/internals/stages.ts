import { mkdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Stack, Stage } from 'aws-cdk-lib';
import { withVariable } from '../patching/with-variable';
import { incompatibleCdk } from './version';

interface StageInternals {
  assembly?: unknown;
  _policyValidation?: unknown[];
  policyValidationBeta1?: unknown[];
  readonly _assemblyBuilder: { outdir: string; assetOutdir: string };
}

/**
 * Synthesizes an app anew with all its output in `folder`, and leaves it set up so. The CDK's linter stays out, since
 * it takes seconds, and so do validation plugins and the report of annotations, which print and set the exit code.
 */
export function synthesizeQuietlyInto(folder: string, root: Stage): void {
  const { outdir } = root;
  for (const stage of root.node.findAll().filter((each) => Stage.isStage(each)))
    startAfresh(stage, join(folder, relative(outdir, stage.outdir)), folder);
  const lookUp = root.node.tryGetContext.bind(root.node);
  root.node.tryGetContext = (key): unknown => key !== '@aws-cdk/core:annotationsInValidationReport' && lookUp(key);
  withVariable('CDK_VALIDATION', 'false', () => root.synth({ force: true }));
}

/** The template that the last synthesis wrote for a stack. */
export function writtenTextOf(stack: Stack): string {
  return readFileSync(join((Stage.of(stack) as Stage).outdir, stack.templateFile), 'utf8');
}

function startAfresh(stage: Stage, outdir: string, assetOutdir: string): void {
  const internals = stage as unknown as StageInternals;
  mkdirSync(outdir, { recursive: true });
  Object.assign(internals._assemblyBuilder, { outdir, assetOutdir });
  if (stage.outdir !== outdir || stage.assetOutdir !== assetOutdir)
    throw incompatibleCdk('a stage keeps its output folder differently');
  internals.assembly = undefined;
  for (const field of ['_policyValidation', 'policyValidationBeta1'] as const)
    if (Object.hasOwn(stage, field)) internals[field] = [];
}
