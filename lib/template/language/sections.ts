import { asText, valueAt } from '../data/data';

/** The sections whose entries become constructs, in the order in which they are built. */
export const SECTIONS = ['Mappings', 'Parameters', 'Conditions', 'Rules', 'Resources', 'Hooks', 'Outputs'] as const;

export type Section = (typeof SECTIONS)[number];

export function isSection(name: string): name is Section {
  return (SECTIONS as readonly string[]).includes(name);
}

/** `parameter` for `Parameters`. */
export function nounOf(section: string): string {
  return section.slice(0, -1).toLowerCase();
}

/** The `Type` of a resource, an event or the like; empty if there is none. */
export function typeIn(node: unknown): string {
  return asText(valueAt(node, 'Type'));
}

/** Such as `Tags` or `HostedZoneTags`. */
export function isTagsProperty(name: string): boolean {
  return name.endsWith('Tags');
}

/** Whether `{ Condition: name }` is a function in this section. Elsewhere it is data, as in a policy. */
export function hasConditionOperands(section: string): boolean {
  return section === 'Conditions' || section === 'Rules';
}
