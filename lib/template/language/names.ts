// The one place that knows where names occur. Checking references, finding cycles, renaming, replacing parameters
// and removing resources all go through it. Nothing is changed in place, and unchanged parts are shared.
import { asList, asText, DataMap, findAt, isList, isMap, isScalar, Path, valueAt, withValueAt } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { mayHoldScript, rewriteScripts } from './boot-scripts';
import { callOf } from './intrinsics';
import { enterLoop, LOOP_PLACEHOLDER, loopOf, LoopScope, namePattern, NO_LOOPS } from './loop-syntax';
import { ANY_NAME, NameKind, NameSite, NameUse, NameVisitor, Rewrite, splitAttribute } from './name-use';
import { escapeForSub, parseSub, subOf } from './sub';

interface PlainSite {
  readonly at: readonly string[];
  readonly kind: NameKind;
  readonly site: NameSite;
}

const sites = (kind: NameKind, site: NameSite, ...paths: string[]): PlainSite[] =>
  paths.map((path) => ({ at: path.split('/'), kind, site }));

const ECS = 'Properties/Applications/*/ECSAttributes';
const CONNECTOR_ENDS = ['Source/Id', 'Destination/Id', 'Destination/*/Id'];

/** Where a name is plain text outside any function, by section. */
const PLAIN_SITES = new Map<string, PlainSite[]>([
  [
    'Resources',
    [...sites('condition', 'Condition', 'Condition'), ...sites('resource', 'DependsOn', 'DependsOn', 'DependsOn/*')],
  ],
  ['Outputs', sites('condition', 'Condition', 'Condition')],
  ['Metadata', sites('parameter', 'interface', 'AWS::CloudFormation::Interface/ParameterGroups/*/Parameters/*')],
  [
    'Hooks',
    sites(
      'resource',
      'hook',
      'Properties/Applications/*/Target/LogicalID',
      `${ECS}/TaskDefinitions/*`,
      `${ECS}/TaskSets/*`,
      `${ECS}/TrafficRouting/*/LogicalID`,
      `${ECS}/TrafficRouting/TargetGroups/*`,
    ),
  ],
]);
const EMBEDDED_CONNECTOR_SITES = [
  ...sites('resource', 'sam', ...CONNECTOR_ENDS.map((end) => `Connectors/*/Properties/${end}`)),
  ...sites('resource', 'DependsOn', 'Connectors/*/DependsOn', 'Connectors/*/DependsOn/*'),
  ...sites('condition', 'Condition', 'Connectors/*/Condition'),
];
const SAM_SITES = sites(
  'resource',
  'sam',
  'Properties/Events/*/Properties/RestApiId',
  'Properties/Events/*/Properties/ApiId',
  ...CONNECTOR_ENDS.map((end) => `Properties/${end}`),
);
const PARAMETER_LABELS = ['AWS::CloudFormation::Interface', 'ParameterLabels'];

/** Visits the names in an entry of a section, or in a whole section if `key` is empty. */
export function rewriteEntry(section: string, key: string, node: unknown, visit: NameVisitor): unknown {
  return section === 'Parameters' ? node : new NameWalker(section, visit).entry(key, node);
}

/** Visits the names in a value taken from somewhere in a section. */
export function rewriteValue(section: string, value: unknown, visit: NameVisitor): unknown {
  return new NameWalker(section, visit).valueWithScripts(value);
}

export function usesIn(section: string, key: string, node: unknown): NameUse[] {
  const uses: NameUse[] = [];
  rewriteEntry(section, key, node, (use) => void uses.push(use));
  return uses;
}

class NameWalker {
  private readonly path: (string | number)[] = [];
  private readonly hasConditionOperands: boolean;
  private loops: LoopScope = NO_LOOPS;
  private sawScript = false;

  constructor(
    private readonly section: string,
    private readonly visit: NameVisitor,
  ) {
    this.hasConditionOperands = section === 'Conditions' || section === 'Rules';
  }

  entry(key: string, node: unknown): unknown {
    const looped = this.loop(key, node, (body) => this.entries(body, (inner, item) => this.entry(inner, item)));
    if (looped !== undefined) return looped;
    // Plain sites go first, so that a value put in for a `Ref` is not taken for a name.
    let result = this.plainSites(node, PLAIN_SITES.get(this.section) ?? []);
    if (this.section === 'Metadata') result = this.parameterLabels(result);
    if (this.section === 'Resources' && isMap(result)) {
      const { Type: type, Connectors: connectors } = result;
      if (connectors !== undefined) result = this.plainSites(result, EMBEDDED_CONNECTOR_SITES);
      if (typeof type === 'string' && type.startsWith('AWS::Serverless::')) result = this.plainSites(result, SAM_SITES);
    }
    return this.valueWithScripts(result);
  }

  valueWithScripts(value: unknown): unknown {
    this.sawScript = false;
    const result = this.value(value);
    if (!(this.sawScript as boolean) || this.section !== 'Resources') return result;
    return rewriteScripts(result, (use) => this.visit({ ...use, path: [...this.path, ...use.path] }));
  }

  private value(value: unknown): unknown {
    if (typeof value === 'string') {
      this.sawScript ||= mayHoldScript(value);
      return value;
    }
    if (isList(value)) return this.items(value);
    if (!isMap(value)) return value;
    const call = callOf(value);
    if (call !== undefined) {
      this.path.push(call.name);
      const result = this.call(value, call.name, call.argument);
      this.path.pop();
      return result;
    }
    if (this.hasConditionOperands && typeof value.Condition === 'string') {
      return this.plainSites(value, PLAIN_SITES.get('Outputs') ?? []);
    }
    return this.entries(value, (key, item) => this.member(key, item));
  }

  private member(key: string, value: unknown): unknown {
    return (
      this.loop(key, value, (body) => this.entries(body, (inner, item) => this.member(inner, item))) ??
      this.value(value)
    );
  }

  private call(node: DataMap, name: string, argument: unknown): unknown {
    const rebuilt = (changed: unknown): unknown => (changed === argument ? node : { [name]: changed });
    switch (name) {
      case 'Ref':
      case 'Fn::GetAtt':
        return this.reference(node, name, argument);
      case 'Fn::Sub':
        return rebuilt(this.sub(argument));
      case 'Fn::If':
        return rebuilt(this.leadingName(argument, 'condition', name));
      case 'Fn::FindInMap':
        return rebuilt(this.leadingName(argument, 'mapping', name));
      case 'Fn::ValueOf':
        return rebuilt(this.leadingName(argument, 'parameter', name));
      default:
        return rebuilt(this.member(name, argument));
    }
  }

  private reference(node: DataMap, site: 'Ref' | 'Fn::GetAtt', written: unknown): unknown {
    const argument = this.value(written);
    const [first, ...rest] = asList(argument);
    const target =
      typeof first === 'string' && !isList(argument)
        ? splitAttribute(first)
        : { name: first, attribute: rest.length > 1 ? rest.map(asText).join('.') : rest[0] };
    const kind = site === 'Ref' && target.attribute === undefined ? 'value' : 'resource';
    const rewrite = this.name(target.name, kind, site, { attribute: target.attribute });
    if (rewrite === undefined || rewrite === 'drop') return argument === written ? node : { [site]: argument };
    if ('value' in rewrite) return rewrite.value;
    if (isList(argument))
      return { [site]: [rewrite.name, ...(rewrite.attribute === undefined ? rest : [rewrite.attribute])] };
    return { [site]: dotted(rewrite, target.attribute) };
  }

  private leadingName(written: unknown, kind: NameKind, site: NameSite): unknown {
    const argument = this.value(written);
    if (!isList(argument)) return argument;
    const rewrite = this.name(argument[0], kind, site, {}, [0]);
    return typeof rewrite === 'object' && 'name' in rewrite ? [rewrite.name, ...argument.slice(1)] : argument;
  }

  private sub(written: unknown): unknown {
    const argument = this.value(written);
    const sub = subOf(argument);
    if (sub === undefined) return argument;
    // Loop placeholders are filled in first, and can sit inside another placeholder.
    const hide = (raw: string, _sigil: string, identifier: string): string =>
      this.loops.has(identifier) ? raw.replace('{', '\uE000').replace('}', '\uE001') : raw;
    const show = (text: string): string =>
      this.loops.size === 0 ? text : text.replaceAll('\uE000', '{').replaceAll('\uE001', '}');
    const parts = parseSub(this.loops.size === 0 ? sub.text : sub.text.replace(LOOP_PLACEHOLDER, hide));
    let variables = sub.variables;
    let text = '';
    const steps = isList(argument) ? [0] : [];
    const viaVariable = (name: string, value: unknown): string => {
      let variable = name.replace(/\W/g, '');
      const taken = (): boolean =>
        Object.hasOwn(sub.variables, variable) ||
        parts.some((part) => typeof part !== 'string' && part.name === variable && part.name !== name);
      while (taken()) variable += '_';
      variables = { ...variables, [variable]: value };
      return `\${${variable}}`;
    };
    parts.forEach((part, index) => {
      if (typeof part === 'string' || Object.hasOwn(sub.variables, part.name)) {
        text += typeof part === 'string' ? part : part.raw;
        return;
      }
      const { name, attribute } = splitAttribute(show(part.name));
      const rewrite = this.name(
        name,
        attribute === undefined ? 'value' : 'resource',
        'Fn::Sub',
        { attribute, text: part.raw },
        steps,
      );
      if (rewrite === undefined || rewrite === 'drop') {
        text += part.raw;
      } else if ('name' in rewrite) {
        const renamed = dotted(rewrite, attribute);
        const shadowed = Object.hasOwn(sub.variables, renamed);
        text += shadowed
          ? viaVariable(renamed, { [attribute === undefined ? 'Ref' : 'Fn::GetAtt']: renamed })
          : part.raw.replace(part.name, () => renamed);
      } else {
        const next = parts[index + 1];
        const inline = isScalar(rewrite.value) && !looksLikeToken(String(rewrite.value));
        const escaped = inline
          ? escapeForSub(String(rewrite.value), text, typeof next === 'string' ? next : '')
          : undefined;
        text += escaped ?? viaVariable(part.name, rewrite.value);
      }
    });
    text = show(text);
    if (variables !== sub.variables) return [text, variables];
    return text === sub.text ? argument : withValueAt(argument, steps, text);
  }

  private name(
    name: unknown,
    kind: NameKind,
    site: NameSite,
    details: Pick<NameUse, 'attribute' | 'text'>,
    steps: Path = [],
  ): Rewrite {
    const use = {
      name: '',
      kind,
      site,
      path: [...this.path, ...steps],
      attribute: details.attribute,
      text: details.text,
    };
    if (typeof name === 'string') {
      if ((kind === 'value' && this.loops.has(name)) || looksLikeToken(name)) return undefined;
      use.name = name;
      if (this.loops.size === 0 || !/[$&]\{/.test(name)) return this.visit(use);
    } else if (!isMap(name)) {
      return undefined;
    }
    this.visit({ ...use, pattern: this.patternOf(name) });
    return undefined;
  }

  private patternOf(name: unknown): RegExp {
    const call = callOf(name);
    const text =
      call === undefined
        ? name
        : call.name === 'Fn::Sub'
          ? subOf(call.argument)?.text
          : call.name === 'Ref' && typeof call.argument === 'string'
            ? `\${${call.argument}}`
            : undefined;
    return typeof text === 'string' ? namePattern(splitAttribute(text).name, this.loops) : ANY_NAME;
  }

  private plainSites(node: unknown, plainSites: readonly PlainSite[]): unknown {
    let result = node;
    for (const { at, kind, site } of plainSites) {
      if (valueAt(node, at[0] ?? '') === undefined) continue;
      // Backwards, so that dropping an item doesn't move those still to come.
      for (const { path, value } of findAt(node, at).reverse()) {
        const isItem = typeof path.at(-1) === 'number';
        if ((at.at(-1) === '*' && !isItem) || (site === 'sam' && typeof value !== 'string')) continue;
        const rewrite = this.name(value, kind, site, {}, path);
        if (rewrite === 'drop')
          result = isItem ? withoutItem(result, path, site === 'DependsOn') : withValueAt(result, path, undefined);
        else if (rewrite !== undefined && 'name' in rewrite) result = withValueAt(result, path, rewrite.name);
      }
    }
    return result;
  }

  private parameterLabels(metadata: unknown): unknown {
    const labels = valueAt(metadata, ...PARAMETER_LABELS);
    if (!isMap(labels)) return metadata;
    const entries = Object.entries(labels).flatMap(([name, label]): [string, unknown][] => {
      const rewrite = this.name(name, 'parameter', 'interface', {}, [...PARAMETER_LABELS, name]);
      return rewrite === 'drop' ? [] : [[rewrite !== undefined && 'name' in rewrite ? rewrite.name : name, label]];
    });
    return withValueAt(metadata, PARAMETER_LABELS, Object.fromEntries(entries));
  }

  /** The rewritten loop, or `undefined` if `key` doesn't start one. */
  private loop(key: string, value: unknown, rewriteBody: (body: DataMap) => unknown): unknown {
    const loop = loopOf(key, value);
    if (loop === undefined) return undefined;
    const outer = this.loops;
    this.path.push(1);
    const collection = this.value(loop.collection);
    this.path[this.path.length - 1] = 2;
    this.loops = enterLoop(outer, loop);
    const body = rewriteBody(loop.body);
    this.loops = outer;
    this.path.pop();
    return collection === loop.collection && body === loop.body ? value : [loop.identifier, collection, body];
  }

  private items(list: unknown[]): unknown[] {
    let result = list;
    for (let index = 0; index < list.length; index++) {
      this.path.push(index);
      const item = this.value(list[index]);
      this.path.pop();
      if (item === list[index]) continue;
      if (result === list) result = [...list];
      result[index] = item;
    }
    return result;
  }

  private entries(map: DataMap, rewrite: (key: string, value: unknown) => unknown): DataMap {
    let result = map;
    for (const key in map) {
      this.path.push(key);
      const value = rewrite(key, map[key]);
      this.path.pop();
      if (value === map[key]) continue;
      if (result === map) result = { ...map };
      result[key] = value;
    }
    return result;
  }
}

function dotted(rewrite: { name: string; attribute?: string }, attribute: unknown): string {
  const suffix = rewrite.attribute ?? attribute;
  return typeof suffix === 'string' ? `${rewrite.name}.${suffix}` : rewrite.name;
}

function withoutItem(root: unknown, path: Path, dropIfEmpty: boolean): unknown {
  const listPath = path.slice(0, -1);
  const rest = asList(valueAt(root, ...listPath)).filter((_, index) => index !== path.at(-1));
  return withValueAt(root, listPath, dropIfEmpty && rest.length === 0 ? undefined : rest);
}
