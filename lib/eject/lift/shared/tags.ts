import { call, core, Fields, invoke, run, scalar } from '../../code/build';
import { Expression, Statement } from '../../code/tree';
import { Property } from './property';
import { struct } from './words';

/** That of an L1's own tags. The usual one is higher, so a tag of the app wins, as it does over the template's. */
const WRITTEN_PRIORITY = 50;

/** The CDK's time grows with the square of their number. */
const MAX_TAGS = 50;

/** A call of `Tags.of` on the L2 for each tag, with these further options. */
export function tagStatements(properties: Property, l2: Expression, more: Fields = {}): Statement[] {
  const tags = properties.at('Tags');
  const items = tags?.items() ?? [];
  if (items.length > MAX_TAGS) tags?.refuse(`AWS allows a resource ${MAX_TAGS} tags`);
  return items.map((tag, index) => {
    const [key, value] = [tag.required('Key').text(), tag.required('Value').text()];
    const options = struct({ ...more, priority: scalar(WRITTEN_PRIORITY) });
    const added = invoke(call(core('Tags.of'), l2), 'add', key.value, value.value, options);
    return run(added, index === 0 ? tags?.path : tag.path);
  });
}
