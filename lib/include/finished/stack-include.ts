import { Construct } from 'constructs';
import { DataMap } from '../../template/data/data';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';

/** One include's part in its stack's template. */
export interface StackInclude {
  readonly construct: Construct;
  readonly plan: Plan;
  readonly namespace: Namespace;
  /** The snapshots that get a new logical ID whenever what they capture changes. */
  readonly renewed: ReadonlySet<Member>;
  /** Has the last word on the template, once every construct has had its say. */
  finish(template: DataMap): DataMap;
}
