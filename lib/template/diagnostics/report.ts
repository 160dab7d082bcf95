import { Code, SEVERITIES } from './codes';
import { Diagnostic } from './diagnostic';
import { formatExcerpt, formatPath } from './format';
import { Place } from './place';
import { TemplateError } from './template-error';

export function diagnose(
  code: Code,
  place: Place,
  message: string,
  severity: Diagnostic['severity'] = SEVERITIES[code],
): Diagnostic {
  const position = place.source.locate(place);
  const { line = 0, column = 0 } = position ?? {};
  const diagnostic = { code, severity, message, file: place.source.file, line, column, path: formatPath(place.path) };
  return position?.lineText.trim() ? { ...diagnostic, excerpt: formatExcerpt(position) } : diagnostic;
}

/** An error with one finding, for faults that show only after the template has been read. */
export function templateError(code: Code, place: Place, message: string): TemplateError {
  return new TemplateError([diagnose(code, place, message, 'error')]);
}

/** Collects findings, so that one run shows them all. */
export class Report {
  private readonly found = new Map<string, Diagnostic>();
  private listener?: (diagnostic: Diagnostic) => void;

  /** In the order of their files and lines. */
  get diagnostics(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ file }) => file))];
    return all.sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column);
  }

  get errors(): Diagnostic[] {
    return this.diagnostics.filter(({ severity }) => severity === 'error');
  }

  add(code: Code, place: Place, message: string, severity?: Diagnostic['severity']): void {
    this.record(diagnose(code, place, message, severity));
  }

  /** Reports a fault that leaves a step with no result. */
  refuse(code: Code, place: Place, message: string): undefined {
    this.add(code, place, message);
    return undefined;
  }

  /** A finding counts once, however many loop results or synthesis passes meet it. */
  record(diagnostic: Diagnostic): void {
    const { code, file, line, column, path, message } = diagnostic;
    const key = [code, file, line, column, path, message].join('\n');
    if (this.found.has(key)) return;
    this.found.set(key, diagnostic);
    this.listener?.(diagnostic);
  }

  /** Calls `listener` with every finding, past and future. */
  listen(listener: (diagnostic: Diagnostic) => void): void {
    this.listener = listener;
    this.diagnostics.forEach(listener);
  }
}

/** Throws if any report holds an error. Warnings come along, after the errors, since they may explain them. */
export function throwIfErrors(reports: readonly Report[]): void {
  const errors = reports.flatMap((report) => report.errors);
  if (errors.length === 0) return;
  const warnings = reports.flatMap((report) => report.diagnostics).filter(({ severity }) => severity === 'warning');
  throw new TemplateError([...errors, ...warnings]);
}
