// The types of the installed aws-cdk-lib, from its `.d.ts` files. The jsii assembly has them too, but takes seconds to load.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { comparableName } from '../../cdk/classes/casing';
import { findL1 } from '../../cdk/classes/l1-classes';
import { cdkFolder, incompatibleCdk } from '../../cdk/internals/version';
import { isSamType } from '../../template/sam/schema';
import { ANYTHING, Shape, Struct, StructField } from './shape';

/** An L1 as code sees it. */
export interface L1Declaration {
  readonly module: string;
  readonly className: string;
  readonly props: Struct;
  /** By CloudFormation's name for each. */
  readonly attributes: ReadonlyMap<string, StructField>;
}

/** There is none for SAM's types, whose classes silently drop what they don't know. */
export function l1DeclarationOf(type: string): L1Declaration | undefined {
  const l1 = isSamType(type) ? undefined : findL1(type);
  if (l1 === undefined) return undefined;
  const { module, className } = l1;
  const folder = module === 'aws-cdk-lib' ? 'core' : basename(module);
  const file = declarationsIn(`${folder}/lib/${type.split('::')[1]?.toLowerCase() ?? ''}.generated`);
  return { module, className, props: file.struct(`${className}Props`), attributes: file.attributesOf(className) };
}

/** An interface of the CDK's core, such as `CfnOutputProps` in `cfn-output`. */
export function coreStruct(file: string, name: string): Struct {
  return declarationsIn(`core/lib/${file}`).struct(name);
}

const files = new Map<string, Declarations>();

function declarationsIn(file: string): Declarations {
  const declarations = files.get(file) ?? new Declarations(readFileSync(join(cdkFolder(), `${file}.d.ts`), 'utf8'));
  files.set(file, declarations);
  return declarations;
}

interface Member {
  readonly name: string;
  readonly isOptional: boolean;
  readonly type: string;
  /** Set for a member of a class that stands for an attribute. */
  readonly attribute?: string;
}

const LINE = new RegExp(
  [
    /^export declare namespace (?<namespace>\w+)/,
    /^export (?:interface|declare class) (?<outer>\w+)/,
    /^ +(?:export )?interface (?<inner>\w+)/,
    /^ +\* @cloudformationAttribute (?<attribute>\S+)/,
    /^ +(?:readonly|get) (?<name>\w+)(?<sign>\?|\(\))?: (?<type>.+);$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);

const SIMPLE_TYPES = new Map<string, Shape>([
  ['string', { text: true }],
  ['number', { number: true }],
  ['boolean', { boolean: true }],
  ['cdk.IResolvable', { token: true }],
  ['ICfnConditionExpression', { token: true }],
  // Beside `IResolvable`, which is how an L1 has it, `any` refuses a scalar at synthesis.
  ['any', { json: true }],
]);

class Declarations {
  /** By the names of interfaces and classes, such as `CfnBucket.RuleProperty`. */
  private readonly members = new Map<string, Member[]>();
  private readonly structs = new Map<string, Struct>();

  constructor(text: string) {
    let members: Member[] = [];
    let namespace = '';
    let attribute: string | undefined;
    for (const { groups: line = {} } of text.matchAll(LINE)) {
      namespace = line.namespace ?? namespace;
      const owner = line.inner === undefined ? line.outer : `${namespace}.${line.inner}`;
      if (owner !== undefined) this.members.set(owner, (members = []));
      const { name, sign, type = '' } = line;
      if (name !== undefined) members.push({ name, isOptional: sign === '?', type, attribute });
      attribute = line.attribute;
    }
  }

  struct(name: string): Struct {
    const known = this.structs.get(name);
    if (known !== undefined) return known;
    const members = this.members.get(name);
    if (members === undefined) throw incompatibleCdk(`its type declarations have no ${name}`);
    // An interface may hold itself, so it is known before its fields are.
    const struct = new Map<string, StructField>();
    this.structs.set(name, struct);
    for (const member of members) struct.set(comparableName(member.name), this.fieldOf(member));
    return struct;
  }

  attributesOf(className: string): Map<string, StructField> {
    const members = this.members.get(className) ?? [];
    return new Map(
      members.flatMap((each) => (each.attribute === undefined ? [] : [[each.attribute, this.fieldOf(each)]])),
    );
  }

  private fieldOf({ name, isOptional, type }: Member): StructField {
    return { name, isRequired: !isOptional, shape: this.shapeOf(type) };
  }

  private shapeOf(type: string): Shape {
    if (type === 'any') return ANYTHING;
    const shapes = alternativesOf(type).map((alternative) => this.shapeOfOne(alternative));
    return Object.assign({}, ...shapes, { structs: shapes.flatMap(({ structs = [] }) => structs) }) as Shape;
  }

  /** What can't be written from a template, such as a `Date` or a construct, takes nothing. */
  private shapeOfOne(type: string): Shape {
    const [, item = /^(\w+)\[\]$/.exec(type)?.[1]] = /^Array<(.*)>$/.exec(type) ?? [];
    if (item !== undefined) return { list: this.shapeOf(item) };
    const value = /^Record<string, (.*)>$/.exec(type)?.[1];
    if (value !== undefined) return { map: this.shapeOf(value) };
    if (type === 'cdk.CfnTag') return { structs: [coreStruct('cfn-tag', 'CfnTag')] };
    return SIMPLE_TYPES.get(type) ?? (this.members.has(type) ? { structs: [this.struct(type)] } : {});
  }
}

/** `Array<A | B> | C` gives `Array<A | B>` and `C`. */
function alternativesOf(type: string): string[] {
  const isOpen = (part = ''): boolean => part.split('<').length > part.split('>').length;
  const alternatives: string[] = [];
  for (const part of type.split(' | '))
    alternatives.push(isOpen(alternatives.at(-1)) ? `${alternatives.pop() ?? ''} | ${part}` : part);
  return alternatives;
}
