import { TemplateToken } from '../../cdk/tokens/template-token';
import { Path, replaceData, sameData } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { Edits, Resolve } from '../members/member';
import { Namespace } from '../members/namespace';
import { refusalFor } from './edit-maps';
import { Masks } from './masks';
import { merge, MergeHost } from './merge';

/**
 * Edits that show as a difference between a construct's state and a copy from before any edit. Comparing the two,
 * unresolved, is far cheaper than rendering them.
 */
export abstract class StateEdits<T> implements Edits, MergeHost {
  protected readonly base: T;
  private readonly tokens: TemplateToken[] = [];

  constructor(
    initial: T,
    protected readonly entry: ElementEntry,
    protected readonly namespace: Namespace,
  ) {
    this.base = replaceData(initial, (part) => {
      if (part instanceof TemplateToken) this.tokens.push(part);
      return part instanceof Date ? new Date(part) : undefined;
    }) as T;
  }

  protected abstract read(): T;

  /** The state before any edit and now, as nodes. `resolve` leaves the template's tokens masked. */
  protected abstract render(resolve: (value: unknown) => unknown): [unknown, unknown];

  exist(): boolean {
    const scribbled = this.tokens.find((token) => token.isScribbledOn);
    if (scribbled === undefined) return !sameData(this.base, this.read());
    const message = `code sets '${Object.keys(scribbled).at(-1)}' on a value of '${this.entry.name}' that is a token, not a map; assign the whole value, or use an override`;
    throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
  }

  applyTo(node: unknown, resolve: Resolve): unknown {
    const masks = new Masks(this.entry);
    const rendered = this.render((value) => resolve(masks.hide(value)));
    const [base, now] = rendered.map((each) => this.namespace.renamedInText(this.entry, each));
    return resolve(masks.show(merge(node, base, now, this)));
  }

  refuse(path: Path): never {
    return refusalFor(this.entry)(path);
  }

  warnOfRewrite(path: Path): void {
    const message = `code writes this item of '${this.entry.name}' anew, without the keys that its L1 class can't hold; to keep them, spread the item or use an override`;
    this.namespace.report.add('EDIT_IGNORED', below(this.entry.place, ...path), message);
  }
}
