import { CfnResource } from 'aws-cdk-lib';
import { describeDifference, differences, formatDifference, withoutBookkeeping } from '../../compare/differences';
import { readSource } from '../../compare/source-template';
import { KEEPS_MARKERS } from '../../include/plan/command-props';
import { PlanTree, planTree } from '../../include/plan/plan-tree';
import { diagnosticsIn, synthesize } from '../../standalone/synthesize';
import { checkLocalFiles } from '../../template/checks/local-files';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { Position } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { markerOf } from '../../template/model/attributes';

export interface Result {
  readonly file: string;
  readonly passed: boolean;
  readonly identical: boolean;
  readonly resources: number;
  /** The resources that `eject` has cut out of the file. They are not counted in `resources`. */
  readonly cut: string[];
  /** The resources that have no L1 class. */
  readonly untyped: { readonly name: string; readonly type: string }[];
  /** `text` is the `change` with its place. */
  readonly differences: { readonly text: string; readonly change: string; readonly position?: Position }[];
  readonly diagnostics: Diagnostic[];
}

export function checkFile(file: string, isStrict: boolean): Result {
  let plan: PlanTree | undefined;
  try {
    plan = planTree({ templateFile: file, [KEEPS_MARKERS]: true });
    const { include, output } = synthesize(plan.props);
    const { root, source } = readSource(file);
    const found = differences(root, withoutBookkeeping(output.template, root));
    const cut = [...plan.template.elements.Resources.values()].filter(markerOf).map(({ name }) => name);
    const resources = Object.entries(include.resources).filter(([name]) => !cut.includes(name));
    const diagnostics = withPathsChecked(include.diagnostics, plan);
    return {
      file,
      passed: found.length === 0 && !(isStrict && diagnostics.length > 0),
      identical: found.length === 0,
      resources: resources.length,
      cut,
      untyped: resources
        .filter(([, resource]) => resource.constructor === CfnResource)
        .map(([name, { cfnResourceType: type }]) => ({ name, type })),
      differences: found.map((difference) => ({
        text: formatDifference(difference, source),
        change: describeDifference(difference),
        position: source.locate({ source, path: difference.path, atKey: true }),
      })),
      diagnostics,
    };
  } catch (error) {
    const diagnostics = withPathsChecked(diagnosticsIn(error, file), plan);
    return { file, passed: false, identical: false, resources: 0, cut: [], untyped: [], differences: [], diagnostics };
  }
}

/** An app can package local paths, so only a missing one is of note. That is a warning, since a build may yet make it. */
function withPathsChecked(diagnostics: readonly Diagnostic[], plan: PlanTree | undefined): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    if (diagnostic.code !== 'LOCAL_PATHS' || plan === undefined) return diagnostic;
    const report = new Report();
    checkLocalFiles(plan, plan.pathProperties, report);
    return report.diagnostics
      .filter(({ code }) => code === 'MISSING_PATH')
      .map((each) => ({ ...each, severity: 'warning' as const }));
  });
}

export function summaryOf(
  results: readonly Result[],
): Record<'templates' | 'identical' | 'failed' | 'errors' | 'warnings', number> {
  const all = results.flatMap(({ diagnostics }) => diagnostics);
  return {
    templates: results.length,
    identical: results.filter(({ identical }) => identical).length,
    failed: results.filter(({ passed }) => !passed).length,
    errors: all.filter(({ severity }) => severity === 'error').length,
    warnings: all.filter(({ severity }) => severity === 'warning').length,
  };
}
