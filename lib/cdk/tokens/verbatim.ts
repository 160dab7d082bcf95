import { IResolveContext } from 'aws-cdk-lib';

/**
 * For the `resolve` of a token whose result holds no token, and so needs none of the CDK's slow walks over it. A stack
 * resolves each fragment and then its whole template, which is two `passes`.
 */
export function verbatim(context: IResolveContext, value: unknown, passes: number): null {
  const next = { resolve: (later: IResolveContext): unknown => verbatim(later, value, passes - 1) };
  context.registerPostProcessor({ postProcess: () => (passes > 1 ? next : value) });
  return null;
}
