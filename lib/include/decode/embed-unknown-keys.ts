import { Token } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { fieldsOf } from '../../cdk/internals/elements';
import { asMap, Path, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { propertiesOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { forEachMap, reservedKeyFor, UnknownKeys } from '../edits/unknown-keys';
import { Decoder } from './decoder';
import { Fitted, pathsOf } from './l1-fit';

/**
 * Gives its reserved key to each map in the fields that has unknown keys. A list item that has some further down gets
 * an empty one, by which it is still known after code has replaced the map that held them.
 */
export function embedUnknownKeys(fitted: Fitted, entry: ElementEntry, decoder: Decoder, report: Report): void {
  // The properties as a whole are no value that code could move, so their own unknown keys just stay in the source.
  const paths = [...fitted.unknownKeys.map(({ path }) => path), ...pathsOf(fitted, 'omitted'), ...fitted.nulls].filter(
    (path) => path.length > 1,
  );
  if (paths.length === 0) return;
  const keysByHolder = keysByHolderOf(paths);
  forEachMap(fieldsOf(fitted.resource), fitted.rendered, (map, _, path) => {
    const keys = keysByHolder.get(JSON.stringify(path));
    if (keys === undefined) return;
    const written = asMap(valueAt(propertiesOf(entry), ...path));
    const values = Object.fromEntries(keys.map((key) => [key, decoder.token(written[key])]));
    const warn = (user: IConstruct): void => {
      const message = `${user.node.path} uses this value of '${entry.name}' but leaves out ${keys.join(', ')}, which its L1 class can't hold; restate that with an override`;
      report.add('EDIT_IGNORED', keyOf(entry.place, 'Properties', ...path, ...keys.slice(0, 1)), message);
    };
    map[reservedKeyFor(keys)] = Token.asString(new UnknownKeys(values, warn));
  });
}

/** For the path `Rules.0.Filter.Novel`: `Novel` for the map at `Rules.0.Filter`, and no key for that at `Rules.0`. */
function keysByHolderOf(paths: readonly Path[]): Map<string, string[]> {
  const holders = new Map<string, string[]>();
  const add = (holder: Path, ...keys: string[]): void => {
    const name = JSON.stringify(holder);
    holders.set(name, [...(holders.get(name) ?? []), ...keys]);
  };
  for (const path of paths) {
    add(path.slice(0, -1), String(path.at(-1)));
    for (const [index, step] of path.entries()) if (typeof step === 'number') add(path.slice(0, index + 1));
  }
  return holders;
}
