import { CfnIncludeProps } from './props';

export const KEEPS_MARKERS = Symbol('keeps markers');
export const DRAFT = Symbol('draft');

/** What only the package's own commands may ask of an include. */
export interface CommandProps extends CfnIncludeProps {
  /** Whether a cut resource that no construct has taken over is emitted as its marker. Otherwise it is an error. */
  readonly [KEEPS_MARKERS]?: boolean;
  /** What `templateFile` is about to hold, to be read in its place. */
  readonly [DRAFT]?: Buffer;
}
