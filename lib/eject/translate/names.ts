// The two ways in which code reaches the elements of a template.
import { pascalCase } from '../../cdk/classes/casing';
import { Plan } from '../../include/plan/plan';
import { restoreKeys } from '../../template/data/keys';
import { nounOf, Section } from '../../template/language/sections';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, qualifiedName } from '../../template/model/entry';
import { sectionsOf } from '../../template/model/scope';
import { NameKind } from '../../template/names/name-use';
import { rewriteEntry } from '../../template/names/names';
import { imported, invoke, member, read, scalar, TEMPLATE } from '../code/build';
import { variableFor } from '../code/identifiers';
import { Expression, TextPart, Variable } from '../code/tree';
import { L1Declaration, l1DeclarationOf } from '../shapes/declarations';
import { Names, Referent } from './references';

/** The names in a class that has the whole template. Its logical IDs are fixed, so any name can stay text. */
export class OwnNames implements Names {
  protected readonly declared = new Map<string, Referent>();

  constructor(protected readonly plan: Plan) {}

  /** From here on, code refers to the element by its variable. */
  add(referent: Referent): void {
    this.declared.set(qualifiedName(referent.entry), referent);
  }

  nodeOf({ node }: Entry): unknown {
    return this.plan.hasProtectedKeys ? restoreKeys(node) : node;
  }

  find(kind: NameKind, name: string): Referent | undefined {
    const target = this.plan.scope.find(kind, name);
    return target?.origin === 'declared' ? this.declared.get(qualifiedName(target.entry)) : undefined;
  }

  partsOf(text: string): TextPart[] {
    return [text];
  }
}

const GETTERS: Partial<Record<Section, string>> = {
  Parameters: 'useParameter',
  Conditions: 'getCondition',
  Mappings: 'getMapping',
  Resources: 'getResource',
};

/**
 * The names in a construct beside an include. That may give its elements other logical IDs, so no name can stay text,
 * not even in a script. Each is marked, and the mark becomes a variable or its `logicalId`.
 */
export class IncludedNames extends OwnNames {
  /** For the neighbours that the code comes to use. */
  readonly declarations = new Map<Variable, () => Expression>();
  /** On both sides of an index, it stands for that element, and passes for a name wherever the template has one. */
  private readonly sign: string;
  private readonly mark: RegExp;
  private readonly marked: ElementEntry[] = [];
  /** The attributes that the code uses, by the name of their resource. */
  private readonly attributes = new Map<string, Set<string>>();
  private readonly neighbours = new Map<ElementEntry, Referent>();

  constructor(plan: Plan, resources: readonly Entry[]) {
    super(plan);
    this.sign = characterNotIn(JSON.stringify(resources.map(({ node }) => node)));
    this.mark = new RegExp(`${this.sign}(\\d+)${this.sign}`, 'u');
    for (const { name, attribute } of resources.flatMap(({ uses }) => uses))
      if (typeof attribute === 'string')
        this.attributes.set(name, (this.attributes.get(name) ?? new Set()).add(attribute));
  }

  override nodeOf(entry: Entry): unknown {
    const node = rewriteEntry(entry, ({ kind, name, pattern }) => {
      const target = pattern === undefined ? this.plan.scope.find(kind, name) : undefined;
      if (target === undefined || !('entry' in target)) return undefined;
      const index = this.marked.push(target.entry) - 1;
      return { name: `${this.sign}${index}${this.sign}${'suffix' in target ? target.suffix : ''}` };
    });
    return super.nodeOf({ ...entry, node });
  }

  override find(kind: NameKind, name: string): Referent | undefined {
    const [mark, index] = this.mark.exec(name) ?? [];
    const entry = mark === name ? this.marked[Number(index)] : undefined;
    return entry && sectionsOf(kind).includes(entry.section) ? this.referentFor(entry) : undefined;
  }

  override partsOf(text: string): TextPart[] {
    return text.split(this.mark).map((part, at) => {
      const entry = at % 2 === 0 ? undefined : this.marked[Number(part)];
      return entry === undefined ? part : member(this.referentFor(entry).code, 'logicalId');
    });
  }

  /** A resource of the construct that isn't made yet is a neighbour too, since references follow a handover. */
  private referentFor(entry: ElementEntry): Referent {
    const known = this.declared.get(qualifiedName(entry)) ?? this.neighbours.get(entry);
    if (known !== undefined) return known;
    const variable = variableFor(entry.name, nounFor(entry));
    const l1 = this.l1For(entry);
    const getter = (): Expression =>
      l1 === undefined
        ? invoke(TEMPLATE, GETTERS[entry.section] ?? '', scalar(entry.name))
        : invoke(TEMPLATE, 'getResourceAs', scalar(entry.name), imported(l1.module, l1.className));
    const referent = { entry, code: read(variable), l1 };
    this.declarations.set(variable, getter);
    this.neighbours.set(entry, referent);
    return referent;
  }

  /** A neighbour needs its class only for the sake of an attribute. */
  private l1For(entry: ElementEntry): L1Declaration | undefined {
    const attributes = [...(this.attributes.get(entry.name) ?? [])];
    const l1 = entry.section === 'Resources' && attributes.length > 0 ? l1DeclarationOf(typeOf(entry)) : undefined;
    return attributes.some((attribute) => l1?.attributes.has(attribute)) ? l1 : undefined;
  }
}

/** The search starts among the characters that Unicode leaves to private use. */
function characterNotIn(text: string): string {
  const used = new Set(text);
  let code = 0xf0000;
  while (used.has(String.fromCodePoint(code))) code++;
  return String.fromCodePoint(code);
}

/** What tells an entry from another of its name: `Queue` for a queue, and `Output` for an output. */
export function nounFor(entry: Entry): string {
  if (entry.kind !== 'element') return 'Part';
  const kind = entry.section === 'Resources' ? /::([A-Za-z]\w*)$/.exec(typeOf(entry))?.[1] : undefined;
  return pascalCase(kind ?? nounOf(entry.section));
}
