import { BOOKKEEPING_SWITCHES } from '../../cdk/tree/bookkeeping';
import { constructIdOf } from '../../include/decode/build';
import { asList, Path } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { hasConditionOperands, typeIn } from '../../template/language/sections';
import { Entry, isResource, nameOf, qualifiedName } from '../../template/model/entry';
import { LANGUAGE_EXTENSIONS } from '../../template/model/transforms';
import { isSamType } from '../../template/sam/schema';
import { construct, declare, imported, invoke, read, run, scalar, TEMPLATE } from '../code/build';
import { UniqueNames, variableFor } from '../code/identifiers';
import { ClassCode, Field, Statement, variablesUsedIn } from '../code/tree';
import { Candidacy, Lifter } from '../lift/lifter';
import { withComments } from '../source/comments';
import { Assets, CodeFolder } from '../translate/assets';
import { entryCode } from '../translate/elements';
import { IncludedNames, nounFor, OwnNames } from '../translate/names';
import { nestedCode } from '../translate/nested';
import { inCodeOrder } from '../translate/order';
import { resourceCode } from '../translate/resources';
import { Site, Written } from '../translate/site';
import { Unit } from '../translate/unit';
import { ValueWriter } from '../translate/values';

/** A unit as code. */
export interface Translation {
  readonly unit: Unit;
  readonly code: ClassCode;
  /** The qualified name of the entry that each construct ID is for. */
  readonly ownersById: ReadonlyMap<string, string>;
  /** The construct ID of each nested stack, by the name of its resource. */
  readonly childIds: ReadonlyMap<string, string>;
  /** What is plain data although the CDK has a class for it, from the root of the template. */
  readonly plain: readonly Path[];
  /** The resources that were tried as L2s. */
  readonly candidates: readonly Candidacy[];
}

/** The highest kind of construct that a resource may become. */
export type Layer = 'L1' | 'L2';

export function translate(unit: Unit, folder: CodeFolder, layer: Layer): Translation {
  const writer = new ClassWriter(unit, folder, layer);
  const translation = writer.write();
  return writer.lifter?.ruleOutIncomplete() ? translate(unit, folder, layer) : translation;
}

/** The CDK leaves this construct ID out of a logical ID, and so can't make one from it alone. */
const HIDDEN_ID = 'Default';

class ClassWriter {
  readonly lifter?: Lifter;
  private readonly ids = new UniqueNames();
  private readonly idsByOwner: ReadonlyMap<string, string>;
  private readonly assets: Assets;
  /** They have the addresses of the assets. */
  private readonly entries: readonly Entry[];
  private readonly names: OwnNames;
  private readonly fields: Field[] = [];
  private readonly plain: Path[] = [];
  private readonly childIds = new Map<string, string>();

  constructor(
    private readonly unit: Unit,
    folder: CodeFolder,
    layer: Layer,
  ) {
    // A resource has the first claim to its name.
    const claimants = new Set([...unit.entries.filter(isResource), ...unit.entries]);
    this.idsByOwner = new Map([...claimants].map((entry) => [qualifiedName(entry), this.idFor(entry)]));
    this.assets = new Assets(unit, folder, this.ids);
    const { plan } = this.assets;
    this.entries = plan.template.entries.filter((entry) => this.idsByOwner.has(qualifiedName(entry)));
    this.names = unit.resources === undefined ? new OwnNames(plan) : new IncludedNames(plan, this.entries);
    if (layer === 'L2') this.lifter = new Lifter(unit, this.names, this.ids, this.idsByOwner);
  }

  write(): Translation {
    const { unit, fields, plain, childIds, lifter } = this;
    const { comments, renewals } = unit;
    const alsoNeeds = (entry: Entry): string | undefined =>
      isResource(entry) ? (lifter?.subjectOf(entry) ?? renewals.planned.get(entry.name)?.source?.name) : undefined;
    const ordered = inCodeOrder(this.entries, this.assets.plan, alsoNeeds);
    const paragraphs = ordered.flatMap((entry) => {
      const [owner, statements] = [qualifiedName(entry), this.statementsFor(entry)];
      const group = entry.kind === 'section' ? 'sections' : entry.section;
      const inputs = { owner, group: 'inputs', statements: this.inputsOf(statements) };
      return [inputs, withComments({ owner, group, statements }, comments.of(entry))];
    });
    const base = unit.resources !== undefined ? 'Construct' : unit.nesting.length > 0 ? 'NestedStack' : 'Stack';
    const code: ClassCode = {
      name: unit.className,
      base,
      comments: base === 'Construct' ? [] : comments.general,
      fields,
      paragraphs: [{ group: 'preamble', statements: this.roomForBookkeeping() }, ...paragraphs],
    };
    const ownersById = new Map([...this.idsByOwner].map(([owner, id]) => [id, owner]));
    for (const [id, user] of lifter?.neighbours.firstUsers ?? []) ownersById.set(id, ownersById.get(user) ?? '');
    return { unit, code, plain, childIds, ownersById, candidates: lifter?.candidates ?? [] };
  }

  /** The CDK adds its bookkeeping under fixed names, unless the stack has a child with a certain ID. */
  private roomForBookkeeping(): Statement[] {
    if (this.unit.resources !== undefined) return [];
    const ids = new Set(this.idsByOwner.values());
    const clashes = BOOKKEEPING_SWITCHES.filter(({ id, adds }) => !ids.has(id) && ids.has(adds));
    return clashes.map(({ id, adds }) => ({
      ...run(construct(imported('constructs', 'Construct'), id, [])),
      comments: [`With this here the CDK adds no ${adds} of its own, beside the one below.`],
    }));
  }

  private idFor(entry: Entry): string {
    const name = nameOf(entry) ?? entry.section;
    const id = isResource(entry) && constructIdOf(name) === name ? name : name.replace(/^Fn::|[^A-Za-z0-9]/g, '');
    const isUsable = id !== '' && !(id in Object.prototype) && (id !== HIDDEN_ID || isResource(entry));
    return this.ids.take(...(isUsable ? [id] : []), id + nounFor(entry));
  }

  private statementsFor(entry: Entry): Statement[] {
    const site = this.siteOf(entry);
    const written = this.lifter?.codeFor(site) ?? this.codeFor(site);
    const { statements, type, l1, l2, element = site.element, plain = [], hasLogicalId } = written;
    this.plain.push(...plain.map((path) => [...entry.place.path, ...path]));
    if (type === undefined || entry.kind !== 'element') return [...statements];
    const name = scalar(entry.name);
    this.names.add({ entry, code: element, l1, l2 });
    // An L2 makes its asset itself.
    const all = [...statements, ...(l2 === undefined ? this.assets.metadataFor(entry, element) : [])];
    const renewal = isResource(entry) ? this.unit.renewals.statementFor(entry.name, element, this.names) : undefined;
    if (renewal !== undefined) return [...all, renewal];
    if (this.unit.resources === undefined)
      return hasLogicalId || (written.element === undefined && getsAsLogicalId(site.id, entry.name))
        ? all
        : [...all, run(invoke(element, 'overrideLogicalId', name))];
    this.fields.push({ variable: site.variable, type });
    return [...all, run(invoke(TEMPLATE, 'replaceResource', name, read(site.variable)))];
  }

  private siteOf(entry: Entry): Site {
    const plainness = this.unit.plainnessOf(entry);
    const values = new ValueWriter(this.names, {
      fidelity: plainness.level === 'verbatim' ? 'verbatim' : 'typed',
      hasConditionOperands: hasConditionOperands(entry.section),
      hasExtensions: asList(this.unit.plan.template.wholeSections('Transform')[0]?.node).includes(LANGUAGE_EXTENSIONS),
    });
    const [id = '', node] = [this.idsByOwner.get(qualifiedName(entry)), this.names.nodeOf(entry)];
    const variable = variableFor(nameOf(entry) ?? id, nounFor(entry));
    return { entry, node, id, variable, element: read(variable), values, plainness };
  }

  private codeFor(site: Site): Written {
    const { entry } = site;
    const child = isResource(entry) ? this.unit.children.get(entry.name) : undefined;
    if (child === undefined && this.unit.resources === undefined) return entryCode(site);
    const written = child === undefined ? resourceCode(site) : nestedCode(site, child, this.childIdFor(site));
    if (written !== undefined) return written;
    const message = `'${nameOf(entry) ?? ''}' can't be a construct of its own, because its Type or its Properties are not written out`;
    throw templateError('NOT_EJECTABLE', keyOf(entry.place), message);
  }

  /** SAM's application is a construct beside its nested stack, and has the plain ID itself. */
  private childIdFor({ entry, id, node }: Site): string {
    const childId = isSamType(typeIn(node)) ? this.ids.take(`${id}Stack`) : id;
    this.childIds.set(nameOf(entry) ?? id, childId);
    return childId;
  }

  /** The declarations of the assets, neighbours and imports that these statements are the first to use. */
  private inputsOf(statements: readonly Statement[]): Statement[] {
    const sources = [
      this.assets.declarations,
      ...(this.names instanceof IncludedNames ? [this.names.declarations] : []),
      ...(this.lifter === undefined ? [] : [this.lifter.neighbours.declarations]),
    ];
    return [...variablesUsedIn(statements)].flatMap((variable) =>
      sources.flatMap((declarations) => {
        const value = declarations.get(variable)?.();
        declarations.delete(variable);
        const own = value === undefined ? [] : [declare(variable, value)];
        return [...this.inputsOf(own), ...own];
      }),
    );
  }
}

/** Whether the CDK makes this logical ID for a child of a stack that has this construct ID. */
function getsAsLogicalId(id: string, logicalId: string): boolean {
  return id === logicalId && id !== HIDDEN_ID && /^[A-Za-z0-9]{1,255}$/.test(id);
}
