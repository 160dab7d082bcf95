import { asList, DataMap, valueAt } from '../data/data';
import { below, Place } from '../diagnostics/place';
import { forEachFunctionKey, isLoopKey } from '../language/intrinsics';

export const SAM = 'AWS::Serverless-2016-10-31';
export const LANGUAGE_EXTENSIONS = 'AWS::LanguageExtensions';
export const INCLUDE = 'AWS::Include';

const UNDERSTOOD =
  /^AWS::(Serverless-2016-10-31|LanguageExtensions|CodeDeployBlueGreen|SecretsManager-.*|ServiceCatalog)$/;

/** A macro or `AWS::Include` snippet, whose result can't be seen from here. */
export interface Unseen {
  readonly name: string;
  readonly place: Place;
  /** The section that it works on; `undefined` for the whole template. */
  readonly section?: string;
  /** The element that it sits in; `undefined` if it works on a whole section. */
  readonly element?: string;
}

export function transformName(transform: unknown): string {
  const name = valueAt(transform, 'Name') ?? transform;
  return typeof name === 'string' ? name : '';
}

/** What is known about the transforms of a template. */
export class Transforms {
  readonly declared = new Set<string>();
  readonly unseen: Unseen[] = [];
  /** The loops and unknown functions in the files, with the first places where each stands. */
  readonly functions = new Map<string, Place[]>();

  addFile(root: DataMap, file: Place, isKnownFunction: (name: string) => boolean): void {
    for (const name of asList(root.Transform).map(transformName)) {
      this.declared.add(name);
      if (!UNDERSTOOD.test(name)) this.unseen.push({ name, place: below(file, 'Transform') });
    }
    forEachFunctionKey(root, (key, argument, path) => {
      if (key === 'Fn::Transform') {
        const [section, element] = path.slice(0, 2).map(String);
        for (const name of asList(argument).map(transformName))
          this.unseen.push({ name, place: below(file, ...path, key), section, element });
      } else if (isLoopKey(key) || !isKnownFunction(key)) {
        const places = this.functions.get(key) ?? [];
        if (places.length < 20) this.functions.set(key, [...places, below(file, ...path, key)]);
      }
    });
  }

  /** Whether a macro may rewrite all of `section`, so that nothing in it need be CloudFormation yet. */
  isRewritten(section: string): boolean {
    return this.unseen.some((unseen) => unseen.name !== INCLUDE && covers(unseen, section));
  }

  /** Whether something unseen may declare names in `section`. */
  mayDeclare(section: string): boolean {
    return this.unseen.some((unseen) => covers(unseen, section));
  }
}

function covers({ section, element }: Unseen, target: string): boolean {
  return element === undefined && (section === undefined || section === target);
}
