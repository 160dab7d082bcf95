import { DefaultTokenResolver, IPostProcessor, IResolvable, IResolveContext, Tokenization } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { isScalar } from '../../template/data/data';

/** Looks like a function, and so like any value that only a deployment can tell. */
const WITHHELD = { 'Fn::Lazy': true };

let isEarly = false;

/**
 * Resolves a value before synthesis. A `Lazy` keeps the first result that it gives, and would then miss what code does
 * later, so each is left unasked.
 */
export function resolveEarly(scope: IConstruct, value: unknown): unknown {
  const wasEarly = isEarly;
  isEarly = true;
  try {
    return Tokenization.resolve(value, { scope, resolver: new EarlyResolver({ join }) });
  } finally {
    isEarly = wasEarly;
  }
}

export function isResolvingEarly(): boolean {
  return isEarly;
}

/** Whether a token must not be asked for its value just now. */
export function isWithheld(token: IResolvable): boolean {
  // Newer releases put the lazy value inside a box.
  const { cache, inner } = token as { cache?: boolean; inner?: { cache?: boolean } };
  return isEarly && (cache ?? inner?.cache) === true;
}

class EarlyResolver extends DefaultTokenResolver {
  override resolveToken(token: IResolvable, context: IResolveContext, postProcessor: IPostProcessor): unknown {
    return isWithheld(token) ? { ...WITHHELD } : super.resolveToken(token, context, postProcessor);
  }
}

function join(left: unknown, right: unknown): unknown {
  if (left === undefined || right === undefined) return left ?? right;
  return isScalar(left) && isScalar(right) ? `${left}${right}` : { 'Fn::Join': ['', [left, right]] };
}
