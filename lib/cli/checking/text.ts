import { groupBy } from '../../template/data/data';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { formatHeadline, printable } from '../../template/diagnostics/format';
import { forCommand } from '../common/advice';
import { count, paint, printDiagnostics, printLine } from '../common/terminal';
import { Result, summaryOf } from './check-file';

const LISTED_TYPES = 5;

export function printInFull(result: Result): void {
  printFindings(result, result.diagnostics);
  const names = result.untyped.map(({ name, type }) => `${name} (${type})`);
  if (names.length > 0) printLine(printable(`     not typed: ${names.join(', ')}`));
}

/** The files that fail, and then one example of each kind of warning. */
export function printBriefly(results: readonly Result[]): void {
  for (const result of results.filter(({ passed }) => !passed)) {
    // The warnings of a template that is refused may explain why.
    printFindings(result, isRefused(result) ? result.diagnostics : []);
  }
  const warnings = results.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === 'warning');
  for (const [code, group] of largestFirst(warnings, ({ code }) => code)) {
    const files = new Set(group.map(({ file }) => file));
    printLine(`${paint(code, 'yellow')}: ${count(group.length, 'warning')} in ${count(files.size, 'file')}, such as`);
    printLine(`  ${formatHeadline(forCommand(group[0] as Diagnostic))}`);
  }
  const untyped = results.flatMap((result) => result.untyped);
  const types = largestFirst(untyped, ({ type }) => type).map(([type, group]) => `${type} (${group.length})`);
  const others = types.length > LISTED_TYPES ? ` and ${count(types.length - LISTED_TYPES, 'other type')}` : '';
  if (untyped.length > 0) printLine(printable(`Not typed: ${types.slice(0, LISTED_TYPES).join(', ')}${others}`));
  if (warnings.length + untyped.length > 0) printLine('--verbose shows each file, with all of these.');
}

export function printSummary(results: readonly Result[]): void {
  const { templates, identical, errors, warnings } = summaryOf(results);
  printLine(
    `${count(templates, 'template')}: ${identical} identical, ${count(errors, 'error')}, ${count(warnings, 'warning')}`,
  );
}

function printFindings(result: Result, diagnostics: readonly Diagnostic[]): void {
  printDiagnostics(diagnostics, process.stdout);
  for (const { text } of result.differences) printLine(`${paint('changed', 'red')}: ${text}`);
  printLine(
    `${result.passed ? paint('ok  ', 'green') : paint('FAIL', 'red')} ${printable(result.file)}: ${outcomeOf(result)}`,
  );
}

function outcomeOf(result: Result): string {
  const { passed, identical, resources, cut, untyped, diagnostics } = result;
  if (isRefused(result)) return 'not included';
  if (identical && !passed) return `${count(diagnostics.length, 'warning')}, which --strict does not allow`;
  const typed = `${resources - untyped.length} of ${count(resources, 'resource')} typed`;
  return `${identical ? 'identical' : 'changed'}, ${typed}${cut.length === 0 ? '' : `, and ${cut.length} cut out`}`;
}

function isRefused({ diagnostics }: Result): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

function largestFirst<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  return [...groupBy(items, keyOf)].sort(([, left], [, right]) => right.length - left.length);
}
