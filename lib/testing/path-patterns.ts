import { Path } from '../template/data/data';
import { formatPath } from '../template/diagnostics/format';

/** Paths as the `allow` options take them: steps between slashes or dots, with `*` for any one. */
export class PathPatterns {
  private readonly patterns: string[][];

  constructor(texts: readonly string[] = []) {
    this.patterns = texts.map((text) => (text.includes('/') ? text.replace(/^\//, '').split('/') : text.split('.')));
  }

  /** Whether the path is one of these, or below one. */
  covers(path: Path): boolean {
    const steps = stepsOf(path);
    return this.patterns.some((pattern) => pattern.length <= steps.length && agrees(pattern, steps));
  }

  /** Whether one of these is below the path. */
  liesBelow(path: Path): boolean {
    const steps = stepsOf(path);
    return this.patterns.some((pattern) => pattern.length > steps.length && agrees(pattern, steps));
  }
}

/** Splitting the printed path again lets a key that holds a slash be named too. */
function stepsOf(path: Path): string[] {
  return formatPath(path).split('/').slice(1);
}

function agrees(pattern: readonly string[], steps: readonly string[]): boolean {
  return steps.every((step, index) => [step, '*', undefined].includes(pattern[index]));
}
