// What is wrong with the code, and whose code that is.
import { CfnElement, Resource } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { fragmentOf } from '../../cdk/internals/elements';
import { describeDifference, Difference } from '../../compare/differences';
import { Path } from '../../template/data/data';
import { TemplateError } from '../../template/diagnostics/template-error';
import { isSection } from '../../template/language/sections';
import { nameOf, qualifiedName } from '../../template/model/entry';
import { Translation } from '../output/class-writer';
import { Unit } from '../translate/unit';
import { OnThrow } from './run-code';
import { StandInUsed } from './stand-in';

export interface CodeFault {
  readonly unit: Unit;
  /** The qualified name of the entry, if it is known. */
  readonly owner?: string;
  /** From the root of the template. It is empty where the code has thrown. */
  readonly path: Path;
  readonly message: string;
  /** Set if the code runs, and gives another template. */
  readonly difference?: Difference;
}

/** Whose code something is. */
type Maker = Pick<CodeFault, 'unit' | 'owner'>;

/** It is the same for all faults of one entry. */
export function ownerKey({ unit, owner }: Maker): string {
  return `${unit.className} ${owner ?? ''}`;
}

export function faultOf(difference: Difference, unit: Unit): CodeFault {
  return { ...faultAt(difference.path, unit, `the code would change ${describeDifference(difference)}`), difference };
}

export function faultAt(path: Path, unit: Unit, message: string): CodeFault {
  return { unit, owner: path.slice(0, isSection(String(path[0])) ? 2 : 1).join('/'), path, message };
}

/** The include has checked the finished template, and found something that the code put there. */
export function faultsIn({ diagnostics }: TemplateError, unit: Unit): CodeFault[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return errors.map(({ path, message }) => faultAt(path.split('/').slice(1), unit, `with the code, ${message}`));
}

/**
 * A constructor has thrown, and would hide all that come after it. So `build` runs again with each entry tried by itself.
 * Code that needs more of a failed entry than its stand-in has is not at fault, and is tried in the next round.
 */
export function faultsInConstructors(
  build: (onThrow: OnThrow) => void,
  translations: readonly Translation[],
): CodeFault[] {
  const faults: CodeFault[] = [];
  try {
    build((error, [code, owner]) => {
      const { unit } = translations.find((each) => each.code === code) as Translation;
      if (!(error instanceof StandInUsed)) faults.push({ unit, owner, path: [], message: refusal(error) });
    });
  } catch {
    // It is outside the code of any entry, so the caller's own error is all that is known.
  }
  return faults;
}

/** Synthesis has thrown. It stops at the first fault and doesn't say whose it is, so each construct is tried by itself. */
export function faultsInTree(root: IConstruct, translations: readonly Translation[]): CodeFault[] {
  return root.node.findAll().flatMap((construct) => {
    const maker = makerOf(construct, translations);
    const message = maker && whyRefused(construct);
    return maker && message ? { ...maker, path: [], message } : [];
  });
}

/** The entry whose code has made a construct, or the L2 that it is under. */
export function makerOf(construct: IConstruct, translations: readonly Translation[]): Maker | undefined {
  const { scope, id } = construct.node;
  const translation = translations.find(
    ({ code }) => code.name === scope?.constructor.name && !Resource.isResource(scope),
  );
  if (translation !== undefined) return { unit: translation.unit, owner: translation.ownersById.get(id) };
  return scope && makerOf(scope, translations);
}

function whyRefused(construct: IConstruct): string | undefined {
  try {
    if (CfnElement.isCfnElement(construct)) construct.stack.resolve(fragmentOf(construct));
    return construct.node.validate().map(refusal)[0];
  } catch (error) {
    return refusal(error);
  }
}

/** The last resort: the entry that the error names, if any. */
export function faultInMessage(error: unknown, unit: Unit): CodeFault {
  const message = refusal(error);
  const entry = unit.entries.find((each) => message.includes(`'${nameOf(each) ?? each.section}'`));
  return { unit, owner: entry && qualifiedName(entry), path: [], message };
}

function refusal(error: unknown): string {
  return `the CDK refuses the code: ${typeof error === 'string' ? error : (error as Error).message}`;
}
