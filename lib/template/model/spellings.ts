import { DataMap, isList, isMap, Path, valueAt } from '../data/data';
import { Source } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { isFunctionKey, isLoopKey, withoutChoices } from '../language/intrinsics';
import { Spelling } from '../parse/scalars';
import { SAM_PREFIX } from '../sam/schema';

/** What a place takes: text, a real number or boolean, free-form JSON, or something that isn't known. */
export type Expectation = 'text' | 'native' | 'json' | 'unknown';

/** What the property at `path` of a resource type takes. */
export type PropertyExpectation = (type: string, path: Path) => Expectation;

/** Replaces each `Spelling` in `root`, in place, by the value that deploys as the source does. */
export function settleSpellings(root: DataMap, source: Source, ofProperty: PropertyExpectation, report: Report): void {
  const path: (string | number)[] = [];
  const settle = (spelling: Spelling): unknown => {
    const expected = expectationAt(root, path, ofProperty);
    const warning = warningFor(spelling, expected);
    if (warning !== undefined)
      report.add(
        spelling.kind === 'leading-zero' ? 'LEADING_ZERO' : 'SCALAR_SPELLING',
        { source, path: [...path] },
        warning,
      );
    // JSON from JavaScript has no 8.0, so a whole float that deploys as text is emitted as that text.
    const asText = spelling.kind === 'float' && isWhole(spelling) && (expected === 'text' || expected === 'unknown');
    return asText ? spelling.deployed : spelling.value;
  };
  const visit = (container: DataMap | unknown[]): void => {
    for (const step of isList(container) ? container.keys() : Object.keys(container)) {
      const value = (container as DataMap)[step];
      if (typeof value !== 'object') continue;
      path.push(step);
      if (value instanceof Spelling) (container as DataMap)[step] = settle(value);
      else if (isList(value) || isMap(value)) visit(value);
      path.pop();
    }
  };
  visit(root);
}

function isWhole({ value }: Spelling): boolean {
  return /^-?\d+$/.test(String(value));
}

function warningFor(spelling: Spelling, expected: Expectation): string | undefined {
  const { kind, text, deployed } = spelling;
  const changed = `${text} is not quoted, so CloudFormation reads it as ${deployed}; quote it if you mean the text '${text}'`;
  switch (kind) {
    case 'leading-zero':
      return `${text} is kept as text, but CloudFormation may have read it as the number ${deployed}; quote it`;
    case 'integer':
      return changed;
    case 'long-integer':
      if (text !== deployed) return changed;
      return expected === 'json'
        ? `${text} is too long for a JavaScript number, so it is emitted as text with every digit`
        : undefined;
    case 'boolean': {
      const onlyCaseDiffers = text.toLowerCase() === deployed;
      return expected === 'text' || (expected !== 'native' && !onlyCaseDiffers) ? changed : undefined;
    }
    case 'float':
      if (expected === 'native') return undefined;
      if (expected === 'json' && isWhole(spelling))
        return `${text} is emitted as ${String(spelling.value)}, because JavaScript has one kind of number; quote it if it is text`;
      return text === deployed ? undefined : changed;
    case 'infinite':
      return undefined;
  }
}

function expectationAt(root: DataMap, path: Path, ofProperty: PropertyExpectation): Expectation {
  const [section] = path;
  let depth = 1;
  while (isLoopKey(path[depth]) && path[depth + 1] === 2) depth += 2;
  if (isLoopKey(path[depth])) return 'text';
  // A branch of a choice is what the choice's own place expects.
  const inner = withoutChoices(path.slice(depth + 1));
  const call = inner.findIndex(isFunctionKey);
  if (call >= 0) return expectationInCall(inner.slice(call));
  const [attribute, ...rest] = inner;
  switch (section) {
    case 'Resources': {
      const type = valueAt(root, ...path.slice(0, depth + 1), 'Type');
      if (attribute === 'Properties') return typeof type === 'string' ? ofProperty(type, rest) : 'unknown';
      return attribute === 'Metadata'
        ? 'json'
        : attribute === 'CreationPolicy' || attribute === 'UpdatePolicy'
          ? 'native'
          : 'unknown';
    }
    case 'Globals':
      return ofProperty(SAM_PREFIX + String(path[1]), inner);
    case 'Parameters':
      return /^(Min|Max|NoEcho)/.test(String(attribute)) ? 'native' : 'text';
    case 'Outputs':
    case 'Description':
      return 'text';
    case 'Hooks':
      return 'native';
    case 'Metadata':
      return 'json';
    default:
      return 'unknown';
  }
}

function expectationInCall(path: Path): Expectation {
  if (path.includes('Fn::ToJsonString') || path.includes('Fn::Transform')) return 'json';
  const innermost = path.map(isFunctionKey).lastIndexOf(true);
  const [name, index] = path.slice(innermost);
  if (name === 'Fn::Cidr' || (name === 'Fn::Select' && index === 0)) return 'native';
  return name === 'Fn::Select' || isLoopKey(name) || path.includes('DefaultValue') ? 'unknown' : 'text';
}
