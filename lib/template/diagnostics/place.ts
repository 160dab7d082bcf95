import { Path } from '../data/data';

/** A spot in a template. Its line and column are worked out only if a diagnostic needs them. */
export interface Place {
  readonly source: Source;
  readonly path: Path;
  /** Point at the key, not at its value. */
  readonly atKey?: boolean;
  /** Point at this text inside the value. */
  readonly atText?: string;
  /** The exact offset, where it is known. */
  readonly offset?: number;
}

export interface Position {
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

export interface Source {
  /** The name in diagnostics. */
  readonly file: string;
  /** What local paths are relative to. */
  readonly directory: string;
  locate(place: Place): Position | undefined;
}

export function below(place: Place, ...steps: Path): Place {
  // Every entry keeps a path, and a spread would leave room to grow in each.
  return { source: place.source, path: place.path.concat(steps) };
}

export function keyOf(place: Place, ...steps: Path): Place {
  return { ...below(place, ...steps), atKey: true };
}

/** A source with no text to point into: an object, or a file that couldn't be read. */
export function sourceWithoutText(file: string, directory: string): Source {
  return { file, directory, locate: () => undefined };
}
