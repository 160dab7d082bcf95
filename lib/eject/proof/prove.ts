import { App, Stack, StackProps } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { withVariable } from '../../cdk/patching/with-variable';
import { CfnInclude } from '../../cfn-include';
import { compareAllowingRespellings, Respelling } from '../../compare/respellings';
import { Synthesized, treeOf } from '../../compare/synthesized-tree';
import { CommandProps } from '../../include/plan/command-props';
import { withScratchApp } from '../../standalone/synthesize';
import { asMap, copyData, DataMap, valueAt, withValueAt } from '../../template/data/data';
import { TemplateError } from '../../template/diagnostics/template-error';
import { CodeFile } from '../output/files';
import { Translation } from '../translate/class-writer';
import { Unit } from '../translate/unit';
import { CodeFault, faultInMessage, faultInTrace, faultOf, faultsIn, faultsInTree } from './faults';
import { runFiles } from './run-code';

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
export function prove(candidate: Candidate, expected: Synthesized): Outcome {
  const { translations, files } = candidate;
  const { unit } = translations[0];
  return withScratchApp((app, props) => {
    const failed = (error: unknown, faults: readonly CodeFault[]): Outcome => ({
      faults: faults.length > 0 ? faults : [faultInMessage(error, unit)],
      respellings: [],
    });
    let stack: Stack;
    try {
      // A deprecated property in a template is not a deprecated call of the user's.
      stack = withVariable('JSII_DEPRECATED', 'quiet', () => build(candidate, app, props));
    } catch (error) {
      return failed(error, [faultInTrace(error, files, translations) ?? []].flat());
    }
    try {
      app.synth();
    } catch (error) {
      return failed(error, error instanceof TemplateError ? faultsIn(error, unit) : faultsInTree(stack, translations));
    }
    return compare(expected, treeOf(stack), unit);
  });
}

function build({ translations, files, includeProps }: Candidate, app: App, props: StackProps): Stack {
  const ejected = runFiles(files)[translations[0].code.name] as Ejected;
  if (includeProps === undefined) return new ejected(app, 'Stack', props) as Stack;
  const stack = new Stack(app, 'Stack', props);
  new ejected(stack, 'Ejected', { template: new CfnInclude(stack, 'Template', includeProps) });
  return stack;
}

/** A child's address has a hash of its text, which a respelling changes. So the children themselves are compared. */
function compare(expected: Synthesized, actual: Synthesized, unit: Unit): Outcome {
  const children = [...unit.children].map(([name, child]): Outcome => {
    const [before, after] = [expected.children.get(name), actual.children.get(name)];
    if (before !== undefined && after !== undefined) return compare(before, after, child);
    return {
      faults: [faultOf({ path: ['Resources', name], before: 'a nested stack', after: undefined }, unit)],
      respellings: [],
    };
  });
  const own = compareAllowingRespellings(withoutHashes(expected, unit), withoutHashes(actual, unit));
  return {
    faults: [...own.differences.map((each) => faultOf(each, unit)), ...children.flatMap(({ faults }) => faults)],
    respellings: [
      ...own.respellings.map((each) => ({ ...each, unit })),
      ...children.flatMap(({ respellings }) => respellings),
    ],
  };
}

function withoutHashes({ template }: Synthesized, { children }: Unit): DataMap {
  const blank = (leaf: unknown): unknown =>
    typeof leaf === 'string' ? leaf.replace(/[0-9a-f]{64}(?=\.json$)/, '') : leaf;
  const paths = [...children.keys()].flatMap((name) =>
    ['TemplateURL', 'Location'].map((key) => ['Resources', name, 'Properties', key]),
  );
  return paths.reduce(
    (result, path) => asMap(withValueAt(result, path, copyData(valueAt(result, ...path), blank))),
    template,
  );
}
