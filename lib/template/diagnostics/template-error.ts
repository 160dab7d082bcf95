import { Diagnostic } from './diagnostic';
import { formatDiagnostic } from './format';

const MAX_LISTED = 100;

/**
 * Everything that is wrong with a template, in one error. JavaScript and TypeScript only: other languages get its
 * message in their own error type.
 * @jsii ignore
 */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';

  constructor(readonly diagnostics: Diagnostic[]) {
    const listed = diagnostics.slice(0, MAX_LISTED).map(formatDiagnostic);
    if (diagnostics.length > MAX_LISTED) listed.push(`... and ${diagnostics.length - MAX_LISTED} more`);
    super(listed.join('\n'));
  }
}
