import { printable } from '../../template/diagnostics/format';
import { forCommand } from '../common/advice';
import { printLine } from '../common/terminal';
import { Result } from './check-file';

interface Annotation {
  readonly severity: string;
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly code: string;
  readonly message: string;
}

/** Prints workflow commands, which GitHub shows at the lines of a pull request. */
export function printAnnotations(results: readonly Result[]): void {
  for (const { file, diagnostics, differences } of results) {
    for (const diagnostic of diagnostics) printAnnotation(forCommand(diagnostic));
    for (const { change, position } of differences)
      printAnnotation({ severity: 'error', file, ...position, code: 'CHANGED', message: change });
  }
}

function printAnnotation({ severity, file, line = 0, column = 0, code, message }: Annotation): void {
  const position = line > 0 ? `,line=${line},col=${column}` : '';
  printLine(
    `::${severity} file=${escaped(file, /[%\r\n:,]/g)}${position},title=${code}::${escaped(message, /[%\r\n]/g)}`,
  );
}

/** Text from a template must neither end the command nor start another. */
function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
