/** One finding about a template. */
export interface Diagnostic {
  /** A stable name for the kind of finding, such as `UNKNOWN_REF`. */
  readonly code: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** The file as it was named, or `<templateBody>` or `<template>`. */
  readonly file: string;
  /** From 1; 0 where there is no text to point into. */
  readonly line: number;
  /** From 1; 0 where there is no text to point into. */
  readonly column: number;
  /** The place in the template, such as `/Resources/Jobs/Properties/QueueName`; empty for the file as a whole. */
  readonly path: string;
  /**
   * The source line with a caret under it.
   * @default - there is no text to point into
   */
  readonly excerpt?: string;
}
