import { loopBodies, loopKeyPatterns, namePattern, NO_LOOPS } from '../language/loop-syntax';
import { Section, typeIn } from '../language/sections';
import { NameKind } from '../names/name-use';
import { IMPLICIT_APIS, usesImplicitApi } from '../sam/events';
import { isForSam, SamNames, samNames } from '../sam/generated-ids';
import { HASH } from '../sam/row';
import { samSchemaOf } from '../sam/schema';
import { markerOf, typeOf } from './attributes';
import { ElementEntry, GeneratorEntry, isLoop } from './entry';
import { Template } from './template';
import { Transforms } from './transforms';

/** What a name stands for. */
export type Target =
  | { readonly origin: 'declared'; readonly entry: ElementEntry }
  /** A transform makes the name from the ID of `entry` and `suffix`. */
  | { readonly origin: 'derived'; readonly entry: ElementEntry; readonly suffix: string; readonly hashed: boolean }
  | { readonly origin: 'external'; readonly section: Section }
  /** A transform makes the name, or may make it, and no ID in the template affects it. */
  | { readonly origin: 'generated' };

const SECTIONS_OF: Record<NameKind, readonly Section[]> = {
  value: ['Resources', 'Parameters'],
  parameter: ['Parameters'],
  resource: ['Resources'],
  condition: ['Conditions'],
  mapping: ['Mappings'],
};

export function sectionsOf(kind: NameKind): readonly Section[] {
  return SECTIONS_OF[kind];
}

const GENERATED: Target = { origin: 'generated' };

function fits(text: string, patterns: readonly string[]): boolean {
  return patterns.some((pattern) => new RegExp(`^(?:${pattern})$`).test(text));
}

/** Tells what each name stands for. A transform excuses only the names that it can produce. */
export class Scope {
  private sam?: Map<string, SamNames>;
  private readonly undeclared = new Map<string, Target | undefined>();
  private readonly loopPatterns = new Map<GeneratorEntry, RegExp[]>();

  constructor(
    private readonly template: Template,
    private readonly transforms: Transforms,
    /** The section of each element that CDK code supplies. */
    readonly externals: ReadonlyMap<string, Section>,
  ) {}

  find(kind: NameKind, name: string): Target | undefined {
    const sections = SECTIONS_OF[kind];
    for (const section of sections) {
      const entry = this.template.elements[section].get(name);
      if (entry !== undefined) return { origin: 'declared', entry };
    }
    const section = this.externals.get(name);
    if (section !== undefined && sections.includes(section)) return { origin: 'external', section };
    if (name.startsWith('AWS::')) return undefined;
    const key = `${kind} ${name}`;
    if (!this.undeclared.has(key)) this.undeclared.set(key, this.findUndeclared(kind, name));
    return this.undeclared.get(key);
  }

  private findUndeclared(kind: NameKind, name: string): Target | undefined {
    const sections = SECTIONS_OF[kind];
    const generated =
      this.generatedForCut(name) ?? (sections.includes('Resources') ? this.generatedResource(kind, name) : undefined);
    if (generated !== undefined) return generated;
    const isSamCondition = kind === 'condition' && /^Serverless\w*Condition$/.test(name) && this.samNames().size > 0;
    const mayExist = (each: Section): boolean =>
      this.transforms.mayDeclare(each) || this.loopYielding(each, name) !== undefined;
    return isSamCondition || sections.some(mayExist) ? GENERATED : undefined;
  }

  /** The loop, left as written, that would yield this name. */
  loopYielding(section: Section, name: string): GeneratorEntry | undefined {
    return this.loopsIn(section).find((entry) => {
      const patterns = this.loopPatterns.get(entry) ?? loopKeyPatterns(entry.name, entry.node);
      this.loopPatterns.set(entry, patterns);
      return patterns.some((pattern) => pattern.test(name));
    });
  }

  /** What may follow a dot in a `Ref` to a declared resource; `undefined` if anything may. */
  dottedReferences(entry: ElementEntry): readonly string[] | undefined {
    if (typeOf(entry).endsWith('::MODULE') || this.transforms.isRewritten('Resources')) return undefined;
    const known = markerOf(entry) === undefined ? this.samNames().get(entry.name) : samSchemaOf(typeOf(entry));
    return known?.references ?? [];
  }

  /** The names of a kind that can be listed: those declared, those that code supplies, and some that SAM generates. */
  knownNames(kind: NameKind): string[] {
    const sections = SECTIONS_OF[kind];
    return [
      ...sections.flatMap((section) => [...this.template.elements[section].keys()]),
      ...[...this.externals].filter(([, section]) => sections.includes(section)).map(([name]) => name),
      ...(sections.includes('Resources') ? this.plainGeneratedNames() : []),
    ];
  }

  /** The generated names that are no patterns. */
  private plainGeneratedNames(): string[] {
    const names = [...this.samNames()].flatMap(([id, { suffixes, shared, chosen }]) => [
      id,
      ...chosen,
      ...shared,
      ...suffixes.map((suffix) => id + suffix),
    ]);
    return names.filter((name) => /^\w+$/.test(name));
  }

  /** A cut resource has no properties to tell what it generates, so its marker lists that. */
  private generatedForCut(name: string): Target | undefined {
    const entry = [...this.template.elements.Resources.values()].find((each) =>
      markerOf(each)?.generates.includes(name),
    );
    if (entry === undefined) return undefined;
    if (!name.startsWith(entry.name)) return GENERATED;
    const suffix = name.slice(entry.name.length);
    return { origin: 'derived', entry, suffix, hashed: new RegExp(`${HASH}$`).test(suffix) };
  }

  private generatedResource(kind: NameKind, name: string): Target | undefined {
    const resources = this.template.elements.Resources;
    const sam = this.samNames();
    if (sam.has(name) || [...sam.values()].some(({ chosen }) => chosen.includes(name))) return GENERATED;
    // The longest ID wins: `WorkerTwoRole` is the role of `WorkerTwo` sooner than an event of `Worker`.
    for (let length = Math.min(name.length - 1, 255); length > 0; length--) {
      const [id, suffix] = [name.slice(0, length), name.slice(length)];
      const entry = resources.get(id);
      const pattern = sam.get(id)?.suffixes.find((candidate) => fits(suffix, [candidate]));
      const type = typeOf(entry);
      const isRotation = suffix === 'HostedRotationLambda' && type === 'AWS::SecretsManager::RotationSchedule';
      const isConnector = kind === 'resource' && sam.get(id)?.connectors.includes(suffix);
      if (pattern === undefined && !isRotation && !isConnector && !type.endsWith('::MODULE')) continue;
      return entry === undefined
        ? GENERATED
        : { origin: 'derived', entry, suffix, hashed: pattern?.includes(HASH) ?? false };
    }
    return [...sam.values()].some(({ shared }) => fits(name, shared)) || this.isFromLoopedResource(name)
      ? GENERATED
      : undefined;
  }

  /** Whether a SAM resource or module that a loop yields chooses the name, or has an ID that starts it. */
  private isFromLoopedResource(name: string): boolean {
    return this.loopedResources().some(({ loop, node }) => {
      if (!isForSam(node) && !typeIn(node).endsWith('::MODULE')) return false;
      if (samNames(node, {}).chosen.some((id) => namePattern(id, NO_LOOPS).test(name))) return true;
      const prefixes = Array.from(name.slice(0, 255), (_, length) => name.slice(0, length));
      return prefixes.some((prefix) => this.loopYielding('Resources', prefix) === loop);
    });
  }

  private loopedResources(): { loop: GeneratorEntry; node: unknown }[] {
    return this.loopsIn('Resources').flatMap((loop) =>
      loopBodies(loop.name, loop.node).map((node) => ({ loop, node })),
    );
  }

  private loopsIn(section: Section): GeneratorEntry[] {
    return this.template.carried.filter(isLoop).filter((loop) => loop.section === section);
  }

  private samNames(): Map<string, SamNames> {
    if (this.sam !== undefined) return this.sam;
    const { globals } = this.template;
    const resources = [...this.template.elements.Resources.values()];
    const generating = resources.filter(({ node }) => isForSam(node));
    this.sam = new Map(generating.map(({ name, node }) => [name, samNames(node, globals)]));
    const users = [...generating, ...this.loopedResources()];
    for (const api of IMPLICIT_APIS) {
      if (this.sam.has(api.id) || !users.some(({ node }) => usesImplicitApi(node, api))) continue;
      this.sam.set(api.id, samNames(api.node, globals));
    }
    return this.sam;
  }
}
