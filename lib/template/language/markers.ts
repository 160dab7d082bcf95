// What `eject --cut` leaves of a resource. Users commit cut files, so every form of a marker must stay readable.
import { asList, DataMap, valueAt } from '../data/data';
import { typeIn } from './sections';

/** CloudFormation knows no such type, and so refuses a cut file instead of emptying the resource. */
const PREFIX = 'Ejected::';

/** `Anchors` only gives a place to those that the rest of the file uses, and says nothing of the resource. */
export const MARKER_KEYS = ['Type', 'Construct', 'Generates', 'KeepsIds', 'Anchors'];

/** Such as `Orders: {Type: Ejected::AWS::SQS::Queue, Construct: Queues}`. */
export interface Marker {
  /** The type that the resource has. */
  readonly type: string;
  /** The name of the class that makes it now. */
  readonly construct: string;
  /** The names that a transform makes for it, and that the rest of the file uses. */
  readonly generates: readonly string[];
  /** The elements, such as `Mappings/Sizes`, that it keeps `preserveLogicalIds: false` from renaming. */
  readonly keepsIds: readonly string[];
}

export function markerIn(resource: unknown): Marker | undefined {
  const written = typeIn(resource);
  if (!written.startsWith(PREFIX)) return undefined;
  const texts = (key: string): string[] => asList(valueAt(resource, key)).filter((item) => typeof item === 'string');
  return {
    type: withoutMarkerPrefix(written),
    construct: texts('Construct')[0] ?? 'its construct',
    generates: texts('Generates'),
    keepsIds: texts('KeepsIds'),
  };
}

export function markerNode({ type, construct, generates, keepsIds }: Marker): DataMap {
  return {
    Type: PREFIX + type,
    Construct: construct,
    ...(generates.length > 0 && { Generates: generates }),
    ...(keepsIds.length > 0 && { KeepsIds: keepsIds }),
  };
}

export function withoutMarkerPrefix(type: string): string {
  return type.startsWith(PREFIX) ? type.slice(PREFIX.length) : type;
}
