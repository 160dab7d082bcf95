const HELD = Symbol('state that closures hold');

/** Makes some state of `owner` that only a closure holds reachable, so that an assertion can put it back. */
export function heldBy<T extends object>(owner: object, state: T): T {
  ((owner as { [HELD]?: object[] })[HELD] ??= []).push(state);
  return state;
}
