// A version or an API's deployment goes on serving what it captured. Code renews it, or says that its owner must.
import { groupBy, valueAt } from '../../template/data/data';
import { canonicalText } from '../../template/data/digest';
import { markerOf, typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, isResource } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { WrittenResource } from '../../template/model/written-resources';
import { isSamType } from '../../template/sam/schema';
import { SAM_TYPES } from '../../template/sam/table';
import { capturedIn } from '../../template/updates/captured-values';
import { SNAPSHOT_KINDS } from '../../template/updates/snapshot-kinds';
import { Snapshot } from '../../template/updates/snapshots';
import { call, entries, helper, run, scalar } from '../code/build';
import { Expression, Statement } from '../code/tree';
import { Names } from './references';

/** A snapshot that the helper is to renew. */
export interface Renewal {
  readonly entry: ElementEntry;
  /** Missing for an API of another stack. */
  readonly source?: ElementEntry;
  /** The names of the API's methods and the like. */
  readonly parts: readonly string[];
  /** It is known once the code has run. */
  hash?: string;
}

export class Renewals {
  /** By the snapshots' names. */
  readonly planned = new Map<string, Renewal>();

  /** `resources` is set if only those leave the template, and `note` puts a comment above an entry's code. */
  constructor(
    template: Template,
    resources: readonly ElementEntry[] | undefined,
    private readonly note: (entry: Entry, text: string) => void,
  ) {
    const all = capturedIn(template, new Set()).filter(({ keepsUp }) => !keepsUp);
    const snapshots = all.filter(({ resource }) => !isSamType(resource.type));
    for (const { resource } of all) this.noteSamSnapshot(resource);
    if (resources !== undefined) this.leaveToInclude(snapshots, template, resources);
    else for (const siblings of groupBy(snapshots, sourceKeyOf).values()) this.plan(siblings);
  }

  ruleOut({ entry }: Renewal, reason: string): void {
    this.planned.delete(entry.name);
    this.leaveToOwner(entry, reason);
  }

  /** The call of the helper, which also gives the logical ID. */
  statementFor(name: string, snapshot: Expression, names: Names): Statement | undefined {
    const { source, hash } = this.planned.get(name) ?? {};
    if (hash === undefined) return undefined;
    const code = source && names.find('resource', source.name)?.code;
    const items = entries({ source: code, logicalId: scalar(name), hash: scalar(hash) });
    return run(call(helper('renewOnChange'), snapshot, { kind: 'map', items }));
  }

  private plan(siblings: readonly Snapshot[]): void {
    for (const snapshot of siblings) {
      const { resource, subject, parts } = snapshot;
      const [{ entry }, source] = [resource, subject?.entry as ElementEntry | undefined];
      const reason =
        siblings.length > 1
          ? 'it is one of several, which may be meant to differ'
          : obstacleFor(resource, subject, parts);
      if (valueAt(resource.node, 'Properties', 'CodeSha256') !== undefined)
        this.note(entry, "Change codeSha256 along with the function's code, or Lambda refuses the new version.");
      if (reason !== undefined) this.leaveToOwner(entry, reason);
      else if (isResource(entry)) this.planned.set(entry.name, { entry, source, parts: parts.map(({ name }) => name) });
    }
  }

  private noteSamSnapshot({ entry, type }: WrittenResource): void {
    const made = SAM_TYPES.get(type)?.snapshot;
    if (made !== undefined)
      this.note(entry, `SAM makes a new ${made.type} for some changes only. For the others, ${made.remedy}.`);
  }

  private leaveToOwner(entry: Entry, reason: string): void {
    this.note(
      entry,
      `This goes on serving what it captured when it was made. For a new version or a new deployment, give it another logical ID. That is not done for you, because ${reason}.`,
    );
  }

  /** The include may rename elements and replace parameters, so no hash that is written here would hold. */
  private leaveToInclude(snapshots: readonly Snapshot[], template: Template, resources: readonly ElementEntry[]): void {
    const advice = (name: string): string =>
      `With your first change, call template.renewOnChange('${name}'), or that goes on serving what it captured when it was made.`;
    for (const { resource, subject, parts } of snapshots) {
      const captured = new Set([subject, ...parts].map((each) => each?.entry));
      for (const entry of resources) {
        if (entry === resource.entry) this.note(entry, `This is not renewed by itself. ${advice(resource.name)}`);
        else if (captured.has(entry)) this.note(entry, `'${resource.name}' captures this. ${advice(resource.name)}`);
      }
    }
    // A marker doesn't say what it captures.
    for (const cut of [...template.elements.Resources.values()].filter(markerOf)) {
      const kind = SNAPSHOT_KINDS.get(typeOf(cut));
      const types = kind === undefined ? [] : [kind.subjectType, ...kind.partTypes];
      for (const entry of resources.filter((each) => types.includes(typeOf(each))))
        this.note(entry, `'${cut.name}' may capture this. ${advice(cut.name)}`);
    }
  }
}

function sourceKeyOf({ subject, target }: Snapshot): string {
  return subject?.name ?? canonicalText([target]);
}

function obstacleFor(
  resource: WrittenResource,
  subject: WrittenResource | undefined,
  parts: readonly WrittenResource[],
): string | undefined {
  if (subject === undefined && parts.length === 0) return 'this stack has nothing that it captures';
  if (subject !== undefined && isSamType(subject.type)) return 'SAM makes what it captures';
  const isInLoop = [resource, ...parts, subject ?? resource].some(({ entry }) => !isResource(entry));
  return isInLoop ? 'a loop makes it, or what it captures' : undefined;
}
