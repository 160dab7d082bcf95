import { Construct } from 'constructs';
import { Checkpoint } from '../../lib/undo/checkpoint';

const MARK = Symbol('mark');

function build() {
  const hidden = Object.defineProperty({}, MARK, { value: { count: 1 }, configurable: true });
  const accessor = Object.defineProperty({}, 'a', { get: jest.fn(), set: jest.fn(), configurable: true });
  const heir = Object.create({ a: 1 });
  return {
    plain: { a: 1, b: 0 },
    list: [1, 2],
    map: new Map([['a', [1]]]),
    set: new Set([1, 2]),
    hidden,
    accessor,
    heir,
  };
}

/** All that can be told of a value without running a getter, in order. */
function shapeOf(value: any): unknown {
  if (typeof value !== 'object') return value;
  const properties = Reflect.ownKeys(value).map((key) => {
    const descriptor = Reflect.getOwnPropertyDescriptor(value, key);
    return [key, { ...descriptor, value: shapeOf(descriptor?.value) }];
  });
  return [properties, value instanceof Map || value instanceof Set ? [...value].map(shapeOf) : [], value.a === 2];
}

test.each<[string, (state: any) => unknown]>([
  ['a new value', ({ plain }) => (plain.a = 2)],
  ['a zero that turns negative', ({ plain }) => (plain.b = -0)],
  ['a new key', ({ plain }) => (plain.c = undefined)],
  ['a new symbol', ({ plain }) => (plain[MARK] = 1)],
  ['a lost key', ({ plain }) => delete plain.b],
  ['a new order', ({ plain }) => delete plain.a && (plain.a = 1)],
  ['a property that turns hidden', ({ plain }) => Object.defineProperty(plain, 'a', { enumerable: false })],
  ['a getter for the same value', ({ plain }) => Object.defineProperty(plain, 'a', { get: () => 1 })],
  ['another setter', ({ accessor }) => Object.defineProperty(accessor, 'a', { set: jest.fn() })],
  ['another hidden value', ({ hidden }) => Object.defineProperty(hidden, MARK, { value: 2 })],
  ['a change below a hidden value', ({ hidden }) => hidden[MARK].count++],
  ['a longer list', ({ list }) => list.push(3)],
  ['a shorter list', ({ list }) => list.pop()],
  ['a list with holes', ({ list }) => (list.length = 5)],
  ['a key on a list', ({ list }) => (list.name = 'a')],
  ['a new entry', ({ map }) => map.set('b', [])],
  ['a change within an entry', ({ map }) => map.get('a').push(2)],
  ['a set in a new order', ({ set }) => set.delete(1) && set.add(1)],
  ['an inherited value', ({ heir }) => (Object.getPrototypeOf(heir).a = 2)],
])('a checkpoint undoes %s, and does so again', (_, change) => {
  const state = build();
  const checkpoint = new Checkpoint(Object.assign(new Construct(undefined as never, ''), { state }));
  const before = shapeOf(state);
  for (let round = 0; round < 2; round++) {
    change(state);
    expect(shapeOf(state)).not.toEqual(before);
    checkpoint.restore();
    expect(shapeOf(state)).toEqual(before);
  }
});

test('a checkpoint runs no getter or setter', () => {
  const [get, set] = [jest.fn(), jest.fn()];
  const root = Object.defineProperty(new Construct(undefined as never, ''), 'a', { get, set, enumerable: true });
  const checkpoint = new Checkpoint(root);
  Object.assign(root, { b: 1 });
  checkpoint.restore();
  expect([get.mock.calls, set.mock.calls, 'b' in root]).toEqual([[], [], false]);
});

test("a checkpoint empties a new property that can't be deleted", () => {
  const root = new Construct(undefined as never, '');
  const checkpoint = new Checkpoint(root);
  for (let round = 0; round < 2; round++) {
    Object.defineProperty(root, MARK, { value: true, writable: true });
    checkpoint.restore();
    expect(Reflect.get(root, MARK)).toBeUndefined();
  }
});
