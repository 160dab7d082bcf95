import { CfnParameter, IResolveContext, Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { replaceFragment } from '../../cdk/internals/elements';
import { DataMap } from '../../template/data/data';
import { constructIdOf } from '../decode/build';
import { ReplacedParameter } from '../plan/plan';
import { rewriteTemplate } from './rewrite-template';

/**
 * Lets code refer to a parameter that `parameters` has replaced. The value goes in only once the template is finished,
 * just as it does in the source. An L1 would refuse the text `'5'` for a number, but never refuses a `Ref`.
 */
export class ParameterStandIns {
  private readonly byName = new Map<string, CfnParameter>();
  private readonly valuesById = new Map<string, unknown>();

  constructor(private readonly include: Construct) {}

  get(name: string, { type, value }: ReplacedParameter): CfnParameter {
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    const standIn = new CfnParameter(this.include, constructIdOf(name), { type });
    const id = `Replaced${this.include.node.addr}${this.byName.size}`;
    standIn.overrideLogicalId(id);
    // The CDK must come across the references in the value when it looks for those to other stacks.
    replaceFragment(standIn, () => ({ resolve: (context: IResolveContext) => (context.preparing ? [value] : {}) }));
    this.byName.set(name, standIn);
    this.valuesById.set(id, value);
    return standIn;
  }

  putValuesIn(template: DataMap): DataMap {
    const { valuesById } = this;
    if (valuesById.size === 0) return template;
    const stack = Stack.of(this.include);
    return rewriteTemplate(template, ({ name, kind }) =>
      kind === 'value' && valuesById.has(name) ? { value: stack.resolve(valuesById.get(name)) } : undefined,
    );
  }
}
