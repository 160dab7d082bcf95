import { App, Stack, StackProps } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { withVariable } from '../../cdk/patching/with-variable';
import { CfnInclude } from '../../cfn-include';
import { Difference } from '../../compare/differences';
import { compareAllowingRespellings, Respelling } from '../../compare/respellings';
import { Synthesized, treeOf } from '../../compare/synthesized-tree';
import { CommandProps } from '../../include/plan/command-props';
import { withScratchApp } from '../../standalone/apps';
import { asMap, copyData, DataMap, Path, valueAt, withValueAt } from '../../template/data/data';
import { TemplateError } from '../../template/diagnostics/template-error';
import { Translation } from '../output/class-writer';
import { CodeFile } from '../output/files';
import { Unit } from '../translate/unit';
import { Expectation, withoutAddedBookkeeping } from './expectation';
import { CodeFault, faultInMessage, faultOf, faultsIn, faultsInConstructors, faultsInTree, makerOf } from './faults';
import { newWarnings, outgrownPolicies } from './l2-faults';
import { OnThrow, runFiles } from './run-code';

/** Code that may be written, if it is proved. */
export interface Candidate {
  /** The first is for the top of the tree. */
  readonly translations: readonly [Translation, ...Translation[]];
  readonly files: readonly [CodeFile, ...CodeFile[]];
  /** For named resources, the props of the include that their construct is made after. */
  readonly includeProps?: CommandProps;
}

export interface Outcome {
  /** There are none if the code is proved. */
  readonly faults: readonly CodeFault[];
  readonly respellings: readonly (Respelling & { readonly unit: Unit })[];
}

type Ejected = new (scope: Construct, id: string, props: object) => Construct;

/** Runs the code, and compares what it synthesizes to with what the include does. */
export function prove(candidate: Candidate, { settings, output, warnings }: Expectation): Outcome {
  const { translations } = candidate;
  const { unit } = translations[0];
  const failed = (error: unknown, faults: readonly CodeFault[]): Outcome => ({
    faults: faults.length > 0 ? faults : [faultInMessage(error, unit)],
    respellings: [],
  });
  return withScratchApp((app, props) => {
    let stack: Stack;
    try {
      stack = build(candidate, app, props);
    } catch (error) {
      const again = (onThrow: OnThrow): unknown =>
        withScratchApp((other, its) => build(candidate, other, its, onThrow), settings);
      return failed(error, faultsInConstructors(again, translations));
    }
    try {
      app.synth();
    } catch (error) {
      return failed(error, error instanceof TemplateError ? faultsIn(error, unit) : faultsInTree(stack, translations));
    }
    const { faults, respellings } = compare(output, withoutAddedBookkeeping(treeOf(stack), output), unit, translations);
    return { faults: [...faults, ...newWarnings(stack, warnings, translations)], respellings };
  }, settings);
}

/** Makes the code's stack in an app. */
export function build(
  { translations, files, includeProps }: Candidate,
  app: App,
  props: StackProps,
  onThrow?: OnThrow,
): Stack {
  // A deprecated property in a template is not a deprecated call of the user's.
  return withVariable('JSII_DEPRECATED', 'quiet', () => {
    const ejected = runFiles(files, onThrow)[translations[0].code.name] as Ejected;
    if (includeProps === undefined) return new ejected(app, 'Stack', props) as Stack;
    const stack = new Stack(app, 'Stack', props);
    new ejected(stack, 'Ejected', { template: new CfnInclude(stack, 'Template', includeProps) });
    return stack;
  });
}

/** A child's address has a hash of its text, which a respelling changes. So the children themselves are compared. */
function compare(
  expected: Synthesized,
  actual: Synthesized,
  unit: Unit,
  translations: readonly Translation[],
): Outcome {
  const children = [...unit.children].map(([name, child]): Outcome => {
    const [before, after] = [expected.children.get(name), actual.children.get(name)];
    if (before !== undefined && after !== undefined) return compare(before, after, child, translations);
    return {
      faults: [faultOf({ path: ['Resources', name], before: 'a nested stack', after: undefined }, unit)],
      respellings: [],
    };
  });
  const { l2s } = actual;
  // A class that drops its only property drops `Properties` too, and it is the property that must be named.
  const looksInside = (path: Path): boolean => path.length === 3 && path[0] === 'Resources' && path[2] === 'Properties';
  const own = compareAllowingRespellings(withoutHashes(expected, unit), withoutHashes(actual, unit), {
    l2s,
    looksInside,
  });
  return {
    faults: [
      ...own.differences.map((each) => ({ ...faultOf(each, unit), ...makerOfAdded(each, actual, translations) })),
      ...outgrownPolicies(expected, actual, unit),
      ...children.flatMap(({ faults }) => faults),
    ],
    respellings: [
      ...own.respellings.map((each) => ({ ...each, unit })),
      ...children.flatMap(({ respellings }) => respellings),
    ],
  };
}

/** A resource that the template lacks is the fault of the L2 that has made it. */
function makerOfAdded(
  { path, before }: Difference,
  { l2s }: Synthesized,
  translations: readonly Translation[],
): Partial<CodeFault> | undefined {
  const added =
    path.length === 2 && path[0] === 'Resources' && before === undefined ? l2s.get(String(path[1])) : undefined;
  return added && makerOf(added, translations);
}

/** The CDK names a child's file after its construct path, which is another in code. */
const CHILD_ADDRESSES = [
  ['Properties', 'TemplateURL'],
  ['Properties', 'Location'],
  ['Metadata', 'aws:asset:path'],
];

function withoutHashes({ template }: Synthesized, { children }: Unit): DataMap {
  const blank = (leaf: unknown): unknown =>
    typeof leaf === 'string' ? leaf.replace(/[0-9a-f]{64}(?=\.json$)|^\w+(?=\.nested\.template\.json$)/, '') : leaf;
  const paths = [...children.keys()].flatMap((name) => CHILD_ADDRESSES.map((path) => ['Resources', name, ...path]));
  return paths.reduce(
    (result, path) => asMap(withValueAt(result, path, copyData(valueAt(result, ...path), blank))),
    template,
  );
}
