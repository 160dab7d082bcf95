import { CfnResource } from 'aws-cdk-lib';
import { differences, formatDifference, withoutBookkeeping } from '../../compare/differences';
import { readSource } from '../../compare/source-template';
import { DataMap } from '../../template/data/data';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { printable } from '../../template/diagnostics/format';
import { sourceWithoutText } from '../../template/diagnostics/place';
import { diagnose } from '../../template/diagnostics/report';
import { TemplateError } from '../../template/diagnostics/template-error';
import { findTemplates } from './find-templates';
import { synthesize } from './synthesize';
import { paint, printDiagnostics, printLine, withProgress } from './terminal';
import { Call, existingPath, ExitCode, UsageError } from './usage';

interface Result {
  readonly file: string;
  readonly passed: boolean;
  readonly identical: boolean;
  readonly resources: number;
  readonly typed: number;
  readonly differences: string[];
  readonly diagnostics: Diagnostic[];
}

export function run(call: Call): ExitCode {
  const paths = call.operands.map(existingPath);
  const files = withProgress('Looking for templates', () => [...new Set(paths.flatMap(findTemplates))]);
  if (files.length === 0) throw new UsageError(`there is no template in ${paths.join(', ')}`);
  const results = files.map((file, index) => {
    const result = withProgress(`[${index + 1}/${files.length}] ${file}`, () => check(file, call.has('strict')));
    if (!call.has('json')) print(result);
    return result;
  });
  const all = results.flatMap(({ diagnostics }) => diagnostics);
  const summary = {
    templates: results.length,
    identical: results.filter(({ identical }) => identical).length,
    failed: results.filter(({ passed }) => !passed).length,
    errors: all.filter(({ severity }) => severity === 'error').length,
    warnings: all.filter(({ severity }) => severity === 'warning').length,
  };
  const counts = `${count(summary.templates, 'template')}: ${summary.identical} identical, ${count(summary.errors, 'error')}, ${count(summary.warnings, 'warning')}`;
  printLine(call.has('json') ? JSON.stringify({ files: results, summary }, undefined, 2) : counts);
  return summary.failed > 0 ? 1 : 0;
}

function check(file: string, isStrict: boolean): Result {
  try {
    const { include, text } = synthesize({ templateFile: file });
    const { root, source } = readSource(file);
    const found = differences(root, withoutBookkeeping(JSON.parse(text) as DataMap, root));
    const resources = Object.values(include.resources);
    const { diagnostics } = include;
    return {
      file,
      passed: found.length === 0 && !(isStrict && diagnostics.length > 0),
      identical: found.length === 0,
      resources: resources.length,
      typed: resources.filter((resource) => resource.constructor !== CfnResource).length,
      differences: found.map((difference) => formatDifference(difference, source)),
      diagnostics,
    };
  } catch (error) {
    const diagnostics =
      error instanceof TemplateError
        ? error.diagnostics
        : [diagnose('SYNTHESIS_FAILED', { source: sourceWithoutText(file, '.'), path: [] }, (error as Error).message)];
    return { file, passed: false, identical: false, resources: 0, typed: 0, differences: [], diagnostics };
  }
}

function print({ file, passed, identical, resources, typed, differences: found, diagnostics }: Result): void {
  printDiagnostics(diagnostics, process.stdout);
  for (const line of found) printLine(`${paint('changed', 'red')}: ${line}`);
  const isRefused = diagnostics.some(({ severity }) => severity === 'error');
  const outcome = isRefused
    ? 'not included'
    : `${identical ? 'identical' : 'changed'}, ${typed} of ${count(resources, 'resource')} typed`;
  printLine(`${passed ? paint('ok  ', 'green') : paint('FAIL', 'red')} ${printable(file)}: ${outcome}`);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
