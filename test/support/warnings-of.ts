import { CfnInclude } from '../../lib';

/** The warnings but those of required properties, for a test whose short template leaves those out. */
export const warningsOf = ({ diagnostics }: CfnInclude) =>
  diagnostics.filter(({ code }) => code !== 'MISSING_PROPERTY');
