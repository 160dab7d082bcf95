// What is wrong with the code, and whose code that is.
import { CfnElement } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { fragmentOf } from '../../cdk/internals/elements';
import { describeDifference, Difference } from '../../compare/differences';
import { Path } from '../../template/data/data';
import { TemplateError } from '../../template/diagnostics/template-error';
import { isSection } from '../../template/language/sections';
import { nameOf, qualifiedName } from '../../template/model/entry';
import { CodeFile } from '../output/files';
import { Translation } from '../translate/class-writer';
import { Unit } from '../translate/unit';

export interface CodeFault {
  readonly unit: Unit;
  /** The qualified name of the entry, if it is known. */
  readonly owner?: string;
  /** From the root of the template. It is empty where the code has thrown. */
  readonly path: Path;
  readonly message: string;
}

export function faultOf(difference: Difference, unit: Unit): CodeFault {
  return faultAt(difference.path, unit, `the code would change ${describeDifference(difference)}`);
}

function faultAt(path: Path, unit: Unit, message: string): CodeFault {
  return { unit, owner: path.slice(0, isSection(String(path[0])) ? 2 : 1).join('/'), path, message };
}

/** The include has checked the finished template, and found something that the code put there. */
export function faultsIn({ diagnostics }: TemplateError, unit: Unit): CodeFault[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return errors.map(({ path, message }) => faultAt(path.split('/').slice(1), unit, `with the code, ${message}`));
}

/** A constructor has thrown. The innermost line of the code in its trace tells for which entry. */
export function faultInTrace(
  error: unknown,
  files: readonly CodeFile[],
  translations: readonly Translation[],
): CodeFault | undefined {
  const owners = ((error as Error).stack ?? '')
    .split('\n')
    .flatMap((frame) =>
      files.map(({ path, owners: lines }) => lines?.[parseInt(frame.split(`${path}:`)[1] ?? '') - 1]),
    );
  const [code, owner] = owners.find(Boolean) ?? [];
  const unit = translations.find((each) => each.code === code)?.unit;
  return unit && { unit, owner, path: [], message: refusal(error) };
}

/** Synthesis has thrown. It stops at the first fault and doesn't say whose it is, so each element is tried by itself. */
export function faultsInTree(root: IConstruct, translations: readonly Translation[]): CodeFault[] {
  return root.node
    .findAll()
    .filter((each) => CfnElement.isCfnElement(each))
    .flatMap((element) => {
      const { scope, id } = element.node;
      const translation = translations.find(({ code }) => code.name === scope?.constructor.name);
      const message = translation && whyRefused(element);
      return translation && message
        ? { unit: translation.unit, owner: translation.ownersById.get(id), path: [], message }
        : [];
    });
}

function whyRefused(element: CfnElement): string | undefined {
  try {
    element.stack.resolve(fragmentOf(element));
    return element.node.validate().map(refusal)[0];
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
