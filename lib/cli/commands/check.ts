import { checkFile, Result, summaryOf } from '../checking/check-file';
import { printAnnotations } from '../checking/github';
import { printBriefly, printInFull, printSummary } from '../checking/text';
import { findTemplates } from '../common/find-templates';
import { printLine, withProgress } from '../common/terminal';
import { Call, choice, existingPath, ExitCode, UsageError } from '../common/usage';

export function run(call: Call): ExitCode {
  if (call.has('json') && call.has('format'))
    throw new UsageError('--json and --format each choose the output; give one');
  const format = call.has('json') ? 'json' : choice(call, 'format', ['text', 'github']);
  const paths = call.operands.map(existingPath);
  const files = withProgress('Looking for templates', () => [...new Set(paths.flatMap(findTemplates))]);
  if (files.length === 0) throw new UsageError(`there is no template in ${paths.join(', ')}`);
  const isInFull = format === 'text' && (files.length === 1 || call.has('verbose'));
  const results = files.map((file, index) => {
    const result = withProgress(`[${index + 1}/${files.length}] ${file}`, () => checkFile(file, call.has('strict')));
    if (isInFull) printInFull(result);
    return result;
  });
  if (format === 'json') printJson(results);
  else if (format === 'github') printAnnotations(results);
  else if (!isInFull) printBriefly(results);
  if (format !== 'json') printSummary(results);
  return results.every(({ passed }) => passed) ? 0 : 1;
}

function printJson(results: readonly Result[]): void {
  const files = results.map(({ file, passed, identical, resources, untyped, differences, diagnostics }) => ({
    file,
    passed,
    identical,
    resources,
    typed: resources - untyped.length,
    differences: differences.map(({ text }) => text),
    diagnostics,
  }));
  printLine(JSON.stringify({ files, summary: summaryOf(results) }, undefined, 2));
}
