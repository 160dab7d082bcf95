// The apps that the command synthesizes in.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, DefaultStackSynthesizer, Environment, StackProps } from 'aws-cdk-lib';
import { skipCreationTraces } from '../cdk/internals/elements';
import { withVariable } from '../cdk/patching/with-variable';
import { loadModule } from '../loading/load-module';
import { asMap, DataMap } from '../template/data/data';

export interface AppSettings {
  readonly context?: DataMap;
  readonly env?: Environment;
  /** Whether its stacks get the CDK's version report and its bootstrap rule. */
  readonly hasBookkeeping?: boolean;
}

/** It adds nothing of its own to a stack. */
export const BARE_APP: AppSettings = {};

/** The context of a new app, for the installed CDK. */
export function recommendedFlags(): DataMap {
  return {
    ...asMap(loadModule('aws-cdk-lib/recommended-feature-flags.json')),
    // What the CDK's linter finds in a template that is deployed already must not stop the app.
    '@aws-cdk/core:validateAgainstDefaultRules': false,
  };
}

/** A new app under the `cdk` CLI's defaults: as `cdk init` leaves it, and with an account and a region. */
export function usersApps(): [AppSettings, AppSettings] {
  const context = {
    ...recommendedFlags(),
    'aws:cdk:enable-path-metadata': true,
    'aws:cdk:enable-asset-metadata': true,
    // A full stack has no room for the version report, which its owner turns off.
    '@aws-cdk/core:stackResourceLimit': 0,
  };
  const settings = { context, hasBookkeeping: true };
  return [settings, { ...settings, env: { account: '111111111111', region: 'eu-west-1' } }];
}

/** Runs `use` with an app whose output is removed afterwards, and with the props for its stack. */
export function withScratchApp<T>(use: (app: App, props: StackProps) => T, settings: AppSettings = BARE_APP): T {
  const { context, env, hasBookkeeping = false } = settings;
  const outdir = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  try {
    const app = withoutShellContext(
      () =>
        new App({
          outdir,
          // With this flag the CDK prints the include's warnings, which the command does itself.
          context: { ...context, '@aws-cdk/core:annotationsInValidationReport': false },
          autoSynth: false,
          analyticsReporting: hasBookkeeping,
          treeMetadata: false,
          stackTraces: false,
        }),
    );
    skipCreationTraces(app);
    const synthesizer = new DefaultStackSynthesizer({ generateBootstrapVersionRule: hasBookkeeping });
    return use(app, { env, synthesizer });
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

/** These two variables are how the `cdk` CLI gives an app its context. */
function withoutShellContext(make: () => App): App {
  return withVariable('CDK_CONTEXT_JSON', '', () => withVariable('CONTEXT_OVERFLOW_LOCATION_ENV', '', make));
}
