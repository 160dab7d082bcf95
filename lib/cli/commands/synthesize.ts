import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, DefaultStackSynthesizer, Stack } from 'aws-cdk-lib';
import { CfnInclude } from '../../cfn-include';
import { CfnIncludeProps } from '../../include/plan/props';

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
    app.synth();
    return { include, text: readFileSync(join(outdir, stack.templateFile), 'utf8') };
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}
