import { DataMap, Path } from '../template/data/data';
import { Place } from '../template/diagnostics/place';
import { TemplateFile } from '../template/model/template';

/** The template that a stack has, and the one that is to be deployed over it. */
export interface StackPair {
  readonly before: readonly TemplateFile[];
  readonly after: DataMap;
  /** The nested stacks whose templates are known, by their logical IDs. */
  readonly children: ReadonlyMap<string, StackPair>;
  /** Set for a nested stack that seems to come or go. Its other side is empty, and only its names count. */
  readonly isLone?: boolean;
}

/** Something to tell of a deployment. */
export interface Finding {
  /** In the earlier template. */
  readonly place: Place;
  /** The logical IDs that lead to the nested stack. */
  readonly nesting: readonly string[];
  /** What changes, in that stack's template. */
  readonly path: Path;
  readonly message: string;
}
