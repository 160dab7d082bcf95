// Two kinds of state can't be found from the construct tree. To see them takes hooks on prototypes that others share,
// which last for one synchronous call and change no result.
import { DefaultTokenResolver } from 'aws-cdk-lib';
import { Checkpoint } from './checkpoint';

/** Runs `work`, and adds to the checkpoint the hidden state that it touches. */
export function watchingHiddenState<T>(checkpoint: Checkpoint, work: () => T): T {
  const unhooks: (() => void)[] = [];
  const before = <Owner extends object>(
    owner: Owner,
    name: keyof Owner,
    hear: (self: Owner, first: object) => void,
  ): void => {
    const original = owner[name] as (...args: unknown[]) => unknown;
    unhooks.push(() => Reflect.set(owner, name, original));
    Reflect.set(owner, name, function (this: Owner, ...args: [object]): unknown {
      hear(this, args[0]);
      return original.apply(this, args);
    });
  };
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { get } = WeakMap.prototype;
  const hearUse = (map: WeakMap<object, unknown>, key: object): void => {
    if (checkpoint.has(key)) checkpoint.add(get.call(map, key));
  };
  const hearEntry = (map: WeakMap<object, unknown>, key: object): void => {
    const value: unknown = get.call(map, key);
    if (checkpoint.has(key)) checkpoint.onRestore(map.has(key) ? () => map.set(key, value) : () => map.delete(key));
  };
  const hearItem = (set: WeakSet<object>, item: object): void => {
    if (checkpoint.has(item)) checkpoint.onRestore(set.has(item) ? () => set.add(item) : () => set.delete(item));
  };
  const hearToken = (token: object): void => {
    // The CDK wraps a resource in new tokens of this class each time that it renders it, and keeps nothing in them.
    if (token.constructor?.name !== 'PostResolveToken') checkpoint.add(token);
  };
  try {
    // A lazy value keeps its first result, and text names it only by a number.
    before(DefaultTokenResolver.prototype, 'resolveToken', (_, token) => hearToken(token));
    // The CDK, like many aspects, notes what it has done for a construct in a weak collection, which can't be listed.
    before(WeakMap.prototype, 'get', hearUse);
    for (const name of ['set', 'delete'] as const) before(WeakMap.prototype, name, hearEntry);
    for (const name of ['add', 'delete'] as const) before(WeakSet.prototype, name, hearItem);
    return work();
  } finally {
    for (const unhook of unhooks) unhook();
  }
}
