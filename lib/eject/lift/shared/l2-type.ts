import { Plan } from '../../../include/plan/plan';
import { ElementEntry } from '../../../template/model/entry';
import { Fields } from '../../code/build';
import { Expression, Statement } from '../../code/tree';
import { Site } from '../../translate/site';
import { Attachments } from './attachments';
import { Neighbours } from './neighbours';
import { Property } from './property';

export type ResourceEntries = ReadonlyMap<string, ElementEntry>;

/**
 * How a type of resource is written as an L2. A row may be wrong about what the L2 makes of a prop, since the proof
 * finds that. It may not be wrong about a prop's type, or about what a later call on the L2 does.
 */
export interface L2Type {
  /** CloudFormation's. */
  readonly type: string;
  /** There is none for a *part*, which the L2 of its subject makes. Its variable is then a `CfnResource`. */
  readonly l2Class?: Expression;
  /** The L2's names for `Ref` and for attributes. Only those of the type `string` belong here. */
  readonly fields?: Readonly<Record<string, string>>;
  /** Whether a grant on it, or to it, can put a statement into a policy that is not under the L2. */
  readonly hasGrants?: boolean;
  /** In place of `l2Class` and the rest, where its subject is an L2. */
  readonly asPart?: L2Type;
  /** Set if it takes a `removalPolicy`: what it does with none. */
  readonly removal?: 'RETAIN' | 'DESTROY';
  /** The resource whose L2 makes this one, or is given it. */
  subjectOf?(entry: ElementEntry, resources: ResourceEntries): string | undefined;
  /** The statements for its properties. Its attributes are seen to, and its `Tags` unless the row reads them. */
  write(properties: Property, lifting: Lifting): Statement[];
}

/** What a row has to work with. */
export interface Lifting {
  readonly site: Site;
  readonly plan: Plan;
  readonly entry: ElementEntry;
  readonly neighbours: Neighbours;
  readonly attachments: Attachments;
  /** The construct ID of a resource that the same class makes. */
  readonly idOf: (resource: ElementEntry) => string | undefined;
  /** The variable that holds the L2. */
  readonly self: Expression;
  /** The L2 of its subject, if that is one. */
  readonly subject: Expression | undefined;
  /** The statement that makes the L2 with these props, and the comments above it. */
  readonly made: (props: Fields, comments?: string[]) => Statement;
  /** Says that the L2 makes this resource too, and so is right only if that is written as its part. */
  readonly makes: (part: ElementEntry) => void;
}
