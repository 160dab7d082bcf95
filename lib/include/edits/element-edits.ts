import { CfnCodeDeployBlueGreenHook, CfnElement } from 'aws-cdk-lib';
import { bodyOf, renderFields, replaceFragment } from '../../cdk/internals/elements';
import { asList, asMap, valueAt } from '../../template/data/data';
import { ElementEntry } from '../../template/model/entry';
import { Resolve } from '../members/member';
import { Namespace } from '../members/namespace';
import { StateEdits } from './state-edits';

/** Watches a parameter, mapping, condition, rule, hook or output. */
export class ElementEdits extends StateEdits<unknown> {
  private readonly readBody: () => unknown;

  constructor(element: CfnElement, entry: ElementEntry, namespace: Namespace) {
    const fragment = replaceFragment(element, () => ({}));
    const read = (): unknown => {
      if (entry.section !== 'Hooks') return bodyOf(fragment());
      return element instanceof CfnCodeDeployBlueGreenHook ? { Properties: renderFields(element) } : undefined;
    };
    super(read(), entry, namespace);
    this.readBody = read;
  }

  override applyTo(node: unknown, resolve: Resolve): unknown {
    if (this.entry.section !== 'Rules') return super.applyTo(node, resolve);
    // A rule's construct holds only the assertions that code has added.
    return { ...asMap(node), Assertions: [node, this.read()].flatMap((rule) => asList(valueAt(rule, 'Assertions'))) };
  }

  protected read(): unknown {
    return this.readBody();
  }

  protected render(resolve: (value: unknown) => unknown): [unknown, unknown] {
    return [resolve(this.base), resolve(this.read())];
  }
}
