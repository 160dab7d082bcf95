import { include } from './harness';

export type Included = ReturnType<typeof include>;
type Edit = [title: string, edit: (included: Included) => unknown, change: (expected: any) => unknown];

/** Each edit must give the source with just its change. */
export function eachEdit(source: Parameters<typeof include>[0], edits: Edit[]) {
  test.each(edits)('%s', (_, edit, change) => {
    const included = include(source);
    edit(included);
    change(included.expected);
    expect(included.output()).toEqual(included.expected);
  });
}
