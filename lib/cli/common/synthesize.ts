import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, DefaultStackSynthesizer, Stack } from 'aws-cdk-lib';
import { CfnInclude } from '../../cfn-include';
import { CfnIncludeProps } from '../../include/plan/props';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { sourceWithoutText } from '../../template/diagnostics/place';
import { diagnose } from '../../template/diagnostics/report';
import { TemplateError } from '../../template/diagnostics/template-error';

/** Includes a template in an empty stack, and returns the text of the template that the CDK writes for it. */
export function synthesize(props: CfnIncludeProps): { include: CfnInclude; text: string } {
  const outdir = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  try {
    const app = new App({
      outdir,
      autoSynth: false,
      analyticsReporting: false,
      treeMetadata: false,
      stackTraces: false,
    });
    const stack = new Stack(app, 'Stack', {
      synthesizer: new DefaultStackSynthesizer({ generateBootstrapVersionRule: false }),
    });
    const include = new CfnInclude(stack, 'Template', props);
    synthesizeKeepingWarnings(app, include, props.templateFile ?? '');
    return { include, text: readFileSync(join(outdir, stack.templateFile), 'utf8') };
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

/** A warning often explains why the CDK then refuses the template. */
function synthesizeKeepingWarnings(app: App, include: CfnInclude, file: string): void {
  try {
    app.synth();
  } catch (error) {
    const errors = diagnosticsIn(error, file).filter(({ severity }) => severity === 'error');
    throw new TemplateError([...errors, ...include.diagnostics.filter(({ severity }) => severity === 'warning')]);
  }
}

/** What was thrown for a file, as diagnostics. */
export function diagnosticsIn(error: unknown, file: string): Diagnostic[] {
  if (error instanceof TemplateError) return error.diagnostics;
  return [diagnose('SYNTHESIS_FAILED', { source: sourceWithoutText(file, '.'), path: [] }, (error as Error).message)];
}
