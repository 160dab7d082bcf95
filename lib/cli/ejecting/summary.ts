// What the command says once the code is proved.
import { statSync } from 'node:fs';
import { RespellingKind } from '../../compare/respellings';
import { Ejection } from '../../eject/eject';
import { Unit } from '../../eject/translate/unit';
import { warnOfLocalPaths } from '../../template/checks/local-files';
import { groupBy, Path } from '../../template/data/data';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { formatPath } from '../../template/diagnostics/format';
import { Report } from '../../template/diagnostics/report';
import { isResource, nameOf } from '../../template/model/entry';
import { INCLUDE } from '../../template/model/transforms';
import { count } from '../common/terminal';

const RESPELLINGS: Record<RespellingKind, string> = {
  scalar: 'quotes on a number or boolean',
  dependencies: 'the form or order of DependsOn',
  'tag order': 'the order of tags',
  empty: 'something empty left out',
  transform: 'the form of Transform',
  attribute: 'the form of Fn::GetAtt',
  deletion: 'the default policy Delete, written out',
  'implied dependency': 'a DependsOn on what the resource refers to anyway',
  text: 'Fn::Join for Fn::Sub',
  policy: 'a policy that groups the same rights differently',
};

export type Detail = 'some' | 'all';

const LISTED_PLACES = 3;

/** The include's warnings about what was ejected, with advice that suits the command. */
export function warningsOf({ unit, diagnostics, cut }: Ejection): Diagnostic[] {
  const { plan, resources } = unit;
  const report = new Report();
  if (!plan.props.packageLocalFiles)
    warnOfLocalPaths(
      plan.pathProperties.filter(({ entry }) => unit.writes(entry)),
      report,
    );
  // A cut can't be done again.
  const remedy = cut === undefined ? 'eject with --package-local-files' : 'change the code';
  const isOwn = ({ path, file }: Diagnostic): boolean =>
    file !== plan.template.place.source.file ||
    (resources?.some(({ place }) => `${path}/`.startsWith(`${formatPath(place.path)}/`)) ?? true);
  return [
    ...diagnostics.filter((each) => each.code !== 'LOCAL_PATHS' && isOwn(each)),
    ...report.diagnostics.map((each) => ({
      ...each,
      message: each.message.replace("set 'packageLocalFiles: true'", remedy),
    })),
  ];
}

export function writtenLines({ unit, files, cut }: Ejection, out: string | undefined): string[] {
  const { className, entries, plan } = unit;
  const { file } = plan.template.place.source;
  const what = `the ${unit.resources === undefined ? 'stack' : 'construct'} ${className}, with ${count(entries.filter(isResource).length, 'resource')}`;
  const others = (isThere: boolean): string =>
    files
      .slice(1)
      .filter((file) => file.isThere === isThere)
      .map(({ path }) => path)
      .join(', ');
  return [
    out === undefined ? `Printed ${what}.` : `Wrote ${out}: ${what}.`,
    ...(others(false) === '' ? [] : [`Wrote beside it: ${others(false)}`]),
    ...(others(true) === '' ? [] : [`Used again: ${others(true)}`]),
    ...(cut === undefined ? [] : [`Cut ${entries.map(nameOf).join(', ')} out of ${file}.`]),
    ...(cut !== undefined && statSync(file).nlink > 1 ? ['It has a hard link, which is cut too.'] : []),
  ];
}

export function proofLines({ unit, respellings, translations }: Ejection, detail: Detail): string[] {
  const listed = (title: string, places: readonly { unit: Unit; path: Path }[]): string[] => {
    const all = [...new Set(places.map((place) => formatPath([...place.unit.nesting, ...place.path])))];
    if (detail === 'all') return [`  ${title}:`, ...all.map((place) => `    ${place}`)];
    const more = all.length > LISTED_PLACES ? ` and ${all.length - LISTED_PLACES} more (--verbose)` : '';
    return [`  ${title}: ${all.slice(0, LISTED_PLACES).join(', ')}${more}`];
  };
  const plain = translations.flatMap((each) => each.plain.map((path) => ({ unit: each.unit, path })));
  const [macro] = unit.all.flatMap(({ plan }) => plan.transforms.unseen.filter(({ name }) => name !== INCLUDE));
  return [
    `Proved: it synthesizes to what the include does${respellings.length === 0 ? ', with no respelling.' : ', but for these respellings.'}`,
    ...[...groupBy(respellings, ({ kind }) => RESPELLINGS[kind])].flatMap(([title, places]) => listed(title, places)),
    ...(macro !== undefined && respellings.length > 0
      ? [`The macro ${macro.name} gets the template as it is spelt, so check that it takes them.`]
      : []),
    ...(plain.length === 0
      ? []
      : ["The CDK's classes can't hold all of it.", ...listed('written as plain data', plain)]),
  ];
}

export function nextLines({ unit: { className, resources, plan }, cut }: Ejection): string[] {
  if (resources === undefined)
    return [
      `Next: make \`new ${className}(app, '<stack name>')\` in place of the stack that has the template, and run \`cdk diff\`.`,
      'The code is the file alone: restate what your app passes to the include or changes in it.',
    ];
  const { file } = plan.template.place.source;
  return [
    `Next: make \`new ${className}(this, '${className}', { template })\` right after the include, and run \`cdk diff\`.`,
    cut === undefined
      ? `From then on, what ${file} says of these resources no longer counts.`
      : `From now on, only the CDK app can deploy ${file}.`,
  ];
}
