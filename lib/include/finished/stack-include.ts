import { Construct } from 'constructs';
import { DataMap } from '../../template/data/data';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';

/** One include's part in its stack's template. */
export interface StackInclude {
  readonly construct: Construct;
  readonly plan: Plan;
  readonly namespace: Namespace;
  /** Has the last word on the template, once every construct has had its say. */
  finish(template: DataMap): DataMap;
}
