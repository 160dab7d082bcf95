import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, isResource, qualifiedName } from '../../template/model/entry';
import { call, construct, core, declare, entries, helper, read } from '../code/build';
import { UniqueNames } from '../code/identifiers';
import { Expression } from '../code/tree';
import { Names } from '../translate/references';
import { Site, Written } from '../translate/site';
import { Hindrance, Unit } from '../translate/unit';
import { l2AttributeStatements, removalProp } from './l2-attributes';
import { L2_TYPES } from './l2-types';
import { LaterCalls } from './later-calls';
import { secondPolicy } from './rival-policies';
import { Attachments } from './shared/attachments';
import { L2Type, Lifting } from './shared/l2-type';
import { Neighbours } from './shared/neighbours';
import { Property, Unliftable } from './shared/property';
import { tagStatements } from './shared/tags';

/** What became of a resource whose type has an L2. */
export interface Candidacy {
  readonly entry: ElementEntry;
  /** Set if it stays an L1. */
  readonly hindrance?: Hindrance;
}

/** A resource that an L2 is right only with. */
interface Companion {
  readonly entry: ElementEntry;
  /** For the L2, if that resource is not written as its own. */
  readonly hindrance: Hindrance;
}

/** A resource as it was lifted. */
interface Lifted {
  readonly written: Written;
  readonly companions: readonly Companion[];
  /** Whether its subject was an L2 by then. */
  readonly hasSubject: boolean;
}

/** Writes as L2s those resources of one class that are not known to need their L1. */
export class Lifter {
  readonly neighbours: Neighbours;
  private readonly attachments: Attachments;
  private readonly laterCalls: LaterCalls;
  private readonly tried = new Map<string, Candidacy>();
  private readonly lifted = new Map<string, Lifted>();

  constructor(
    private readonly unit: Unit,
    names: Names,
    ids: UniqueNames,
    private readonly idsByOwner: ReadonlyMap<string, string>,
  ) {
    this.neighbours = new Neighbours(names, ids);
    this.attachments = new Attachments(unit.plan.template.elements.Resources);
    this.laterCalls = new LaterCalls(unit, this.attachments);
  }

  get candidates(): Candidacy[] {
    return [...this.tried.values()];
  }

  /** The resource whose L2 makes an entry, or is given it. */
  subjectOf(entry: Entry): string | undefined {
    const { Resources: resources } = this.unit.plan.template.elements;
    return isResource(entry) ? L2_TYPES.get(typeOf(entry))?.subjectOf?.(entry, resources) : undefined;
  }

  /** There is no code for an entry that is no candidate, or that stays an L1. */
  codeFor(site: Site): Written | undefined {
    const { entry } = site;
    if (!isResource(entry)) return undefined;
    const row = L2_TYPES.get(typeOf(entry));
    if (row === undefined) return undefined;
    let hindrance = this.unit.ruledOut.get(entry.name) ?? this.laterCalls.hindranceFor(entry, row);
    try {
      if (hindrance === undefined) this.lifted.set(entry.name, this.lift(site, entry, row));
    } catch (error) {
      if (!(error instanceof Unliftable)) throw error;
      ({ hindrance } = error);
    }
    this.tried.set(entry.name, { entry, hindrance });
    return this.lifted.get(entry.name)?.written;
  }

  /** Once the class is written, rules out each L2 that has not got its companions. It gives whether there was one. */
  ruleOutIncomplete(): boolean {
    const { ruledOut } = this.unit;
    const before = ruledOut.size;
    for (const [name, { companions }] of this.lifted) {
      const missing = companions.find(({ entry }) => !this.lifted.get(entry.name)?.hasSubject);
      if (missing === undefined) continue;
      ruledOut.set(name, missing.hindrance);
      // Next time the companion would be refused for want of that L2, which would hide the cause.
      const cause = this.tried.get(missing.entry.name)?.hindrance;
      if (cause !== undefined) ruledOut.set(missing.entry.name, cause);
    }
    return ruledOut.size > before;
  }

  private lift(l1Site: Site, entry: ElementEntry, type: L2Type): Lifted {
    const subject = this.lifted.get(this.subjectOf(entry) ?? '')?.written.l2?.code;
    const row = (subject && type.asPart) ?? type;
    const { l2Class, fields = {} } = row;
    const self = read(l1Site.variable);
    const site = { ...l1Site, element: l2Class ? call(helper('l1Of'), self) : self };
    const companions = this.policiesOf(entry);
    const lifting: Lifting = {
      site,
      plan: this.unit.plan,
      entry,
      neighbours: this.neighbours,
      attachments: this.attachments,
      idOf: (resource) => this.idsByOwner.get(qualifiedName(resource)),
      self,
      subject,
      made: (props, comments) => {
        const all = entries({ ...props, removalPolicy: removalProp(site, row) });
        return { ...declare(site.variable, construct(l2Class as Expression, site.id, all)), comments };
      },
      makes: (part) => companions.push(this.partFor(part)),
    };
    const properties = new Property(site, ['Properties']);
    const own = row.write(properties, lifting);
    const tags = properties.isRead('Tags') ? [] : tagStatements(properties, self);
    const statements = [...own, ...tags, ...l2AttributeStatements(lifting, row)];
    properties.unread()?.refuse('eject knows no place for this in the L2');
    const l2 = l2Class && { code: self, fields: new Map(Object.entries(fields)) };
    const written = { statements, type: l2Class ?? core('CfnResource'), l2, element: site.element };
    return { written, companions, hasSubject: subject !== undefined };
  }

  private partFor(entry: ElementEntry): Companion {
    const why = this.unit.writes(entry) ? "which can't be written as its part" : 'so eject the two together';
    return { entry, hindrance: { path: [], reason: `the L2 makes '${entry.name}' too, ${why}` } };
  }

  /** One that stays in the include needs nothing, since the include joins later statements to it. */
  private policiesOf({ name }: ElementEntry): Companion[] {
    const policies = this.laterCalls.policies.on(name).filter((policy) => this.unit.writes(policy));
    return policies.map((entry) => ({
      entry,
      hindrance: secondPolicy(`its policy '${entry.name}' can't be given to the L2`),
    }));
  }
}
