import { App, Stack } from 'aws-cdk-lib';
import { CfnInclude } from '../cfn-include';
import { Synthesized, treeOf } from '../compare/synthesized-tree';
import { CfnIncludeProps } from '../include/plan/props';
import { Diagnostic } from '../template/diagnostics/diagnostic';
import { sourceWithoutText } from '../template/diagnostics/place';
import { diagnose } from '../template/diagnostics/report';
import { TemplateError } from '../template/diagnostics/template-error';
import { AppSettings, withScratchApp } from './apps';

/** Includes a template in an empty stack, and returns what the CDK writes for that. */
export function synthesize(
  props: CfnIncludeProps,
  settings?: AppSettings,
): { include: CfnInclude; output: Synthesized } {
  return withScratchApp((app, stackProps) => {
    const stack = new Stack(app, 'Stack', stackProps);
    const include = new CfnInclude(stack, 'Template', props);
    synthesizeKeepingWarnings(app, include, props.templateFile ?? '');
    return { include, output: treeOf(stack) };
  }, settings);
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
