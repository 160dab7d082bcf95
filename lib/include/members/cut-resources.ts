// A cut resource is a member whose source is only a marker, and which its construct has to take over.
import { Aspects } from 'aws-cdk-lib';
import { keyOf } from '../../template/diagnostics/place';
import { Report, templateError, throwIfErrors } from '../../template/diagnostics/report';
import { markerOf } from '../../template/model/attributes';
import { Member } from './member';
import { Namespace } from './namespace';

/** Refuses a handover that would lose what code has done to the marker's L1, which is no more than a stand-in. */
export function expectUntouchedMarker(member: Member): void {
  const marker = markerOf(member.entry);
  if (marker === undefined || !(member.isEdited || Aspects.of(member.element).all.length > 0)) return;
  const message = `code has edited '${member.entry.name}' before ${marker.construct} took it over, and the edit would be lost; make ${marker.construct} first`;
  throw templateError('EDIT_NOT_APPLICABLE', keyOf(member.entry.place), message);
}

/** Throws with each cut resource that is still only its marker. */
export function expectTakenOver({ members }: Namespace): void {
  const faults = new Report();
  for (const { entry, state } of members) {
    const marker = state === 'included' ? markerOf(entry) : undefined;
    if (marker === undefined) continue;
    const message = `'${entry.name}' was cut out of this file, and nothing has taken it over; make ${marker.construct} after the include, and pass it the include as 'template'`;
    faults.add('CONSTRUCT_MISSING', keyOf(entry.place), message);
  }
  throwIfErrors([faults]);
}
