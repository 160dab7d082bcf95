// The attributes of an element by their types. One that is missing, or of a shape that CloudFormation would refuse
// or that only a macro could mend, reads as absent.
import { asList, DataMap, isScalar, isTrue, Scalar, valueAt } from '../data/data';
import { isDataMap } from '../language/intrinsics';
import { Marker, markerIn, withoutMarkerPrefix } from '../language/markers';
import { ElementEntry } from './entry';

/** The `Type` of a resource, parameter or hook; empty if there is none. A cut resource has its real one. */
export function typeOf(entry: ElementEntry | undefined): string {
  return withoutMarkerPrefix(textAt(entry, 'Type') ?? '');
}

/** Set for a resource that `eject` has cut out of the file. */
export function markerOf({ section, node }: ElementEntry): Marker | undefined {
  return section === 'Resources' ? markerIn(node) : undefined;
}

/** Empty also where a function stands for all of them. */
export function propertiesOf(entry: ElementEntry): DataMap {
  return mapAt(entry, 'Properties') ?? {};
}

export function metadataOf(entry: ElementEntry): DataMap | undefined {
  return mapAt(entry, 'Metadata');
}

/** The name of the condition of a resource or an output. */
export function conditionOf(entry: ElementEntry): string | undefined {
  return textAt(entry, 'Condition');
}

export function descriptionOf(entry: ElementEntry): string | undefined {
  const description = valueAt(entry.node, 'Description');
  return isScalar(description) ? String(description) : undefined;
}

/** Text, or the function that gives it. */
export function exportNameOf(output: ElementEntry): unknown {
  return valueAt(output.node, 'Export', 'Name');
}

export function defaultOf(parameter: ElementEntry): unknown {
  return valueAt(parameter.node, 'Default');
}

export function allowedValuesOf(parameter: ElementEntry): Scalar[] {
  return asList(valueAt(parameter.node, 'AllowedValues')).filter(isScalar);
}

export function isNoEcho(parameter: ElementEntry): boolean {
  return isTrue(valueAt(parameter.node, 'NoEcho'));
}

function textAt(entry: ElementEntry | undefined, attribute: string): string | undefined {
  const value = valueAt(entry?.node, attribute);
  return typeof value === 'string' ? value : undefined;
}

function mapAt(entry: ElementEntry, attribute: string): DataMap | undefined {
  const value = valueAt(entry.node, attribute);
  return isDataMap(value) ? value : undefined;
}
