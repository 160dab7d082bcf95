// Synthesis changes an app: aspects run, lazy values are fixed, exports and parameters are made, and the result is kept.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { DefaultTokenResolver, Stack, Stage } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { DataMap } from '../template/data/data';
import { Checkpoint } from './checkpoint';
import { incompatibleCdk } from './version';
import { withVariable } from './with-variable';

interface StageInternals {
  assembly?: unknown;
  _policyValidation?: unknown[];
  policyValidationBeta1?: unknown[];
  readonly _assemblyBuilder: { outdir: string };
}

/**
 * Synthesizes an app as it is now, lets `read` look at the result, and then leaves the app and its output folder as
 * they were.
 */
export function rehearse<T>(construct: IConstruct, read: () => T): T {
  const { root } = construct.node;
  if (!Stage.isStage(root)) throw new Error(`${construct.node.path} is in no App, so it can't be synthesized`);
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  const checkpoint = new Checkpoint(root);
  try {
    checkpoint.watch();
    // Text names a token only by its number, so a token is found when it is about to be resolved.
    checkpoint.listen(DefaultTokenResolver.prototype, 'resolveToken', (_, [token]: unknown[]) =>
      checkpoint.save(token),
    );
    const { outdir } = root;
    for (const stage of root.node.findAll().filter((each) => Stage.isStage(each)))
      startAfresh(stage, join(folder, relative(outdir, stage.outdir)));
    synthesizeQuietly(root);
    return read();
  } finally {
    checkpoint.restore();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The template that the last synthesis wrote for a stack. */
export function writtenTemplateOf(stack: Stack): DataMap {
  return JSON.parse(readFileSync(join((Stage.of(stack) as Stage).outdir, stack.templateFile), 'utf8')) as DataMap;
}

/** Sends a stage's output to `outdir`. Its validation plugins stay out, since they print and set the exit code. */
function startAfresh(stage: Stage, outdir: string): void {
  const internals = stage as unknown as StageInternals;
  mkdirSync(outdir, { recursive: true });
  internals._assemblyBuilder.outdir = outdir;
  if (stage.outdir !== outdir) throw incompatibleCdk('a stage keeps its output folder differently');
  internals.assembly = undefined;
  for (const field of ['_policyValidation', 'policyValidationBeta1'] as const)
    if (Object.hasOwn(stage, field)) internals[field] = [];
}

/** The CDK's linter takes seconds, and its report of annotations is printed. */
function synthesizeQuietly(root: Stage): void {
  const lookUp = root.node.tryGetContext.bind(root.node);
  root.node.tryGetContext = (key): unknown => key !== '@aws-cdk/core:annotationsInValidationReport' && lookUp(key);
  withVariable('CDK_VALIDATION', 'false', () => root.synth({ force: true }));
}
