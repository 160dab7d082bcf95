import { Path } from '../../template/data/data';

/**
 * From the best way to write an entry to the surest. `typed` uses its own class. `untyped` is a `CfnResource`, or for
 * other entries a part of the template as data. `verbatim` has even its functions as data.
 */
const LEVELS = ['typed', 'untyped', 'verbatim'] as const;

export type Level = (typeof LEVELS)[number];

/** How plainly one entry has to be written, by what the proof has found so far. */
export class Plainness {
  level: Level = 'typed';
  private readonly overridden = new Set<string>();

  /** Whether an override has to give an attribute of a resource, or with `Properties` first a property. */
  isOverridden(...path: Path): boolean {
    return this.overridden.has(JSON.stringify(path));
  }

  /** Takes the next step for an entry that differs at these paths. It gives `false` if no step is left. */
  lower(paths: readonly Path[]): boolean {
    const parts = paths
      .flatMap((path) => this.overridablePart(path) ?? [])
      .filter((part) => !this.overridden.has(part));
    for (const part of parts) this.overridden.add(part);
    if (parts.length > 0) return true;
    const next = LEVELS[LEVELS.indexOf(this.level) + 1];
    this.level = next ?? this.level;
    return next !== undefined;
  }

  private overridablePart(path: Path): string | undefined {
    const length = path[0] === 'Properties' ? 2 : 1;
    const canHelp = path.length >= length && (length === 1 ? this.level !== 'verbatim' : this.level === 'typed');
    return canHelp ? JSON.stringify(path.slice(0, length)) : undefined;
  }
}
