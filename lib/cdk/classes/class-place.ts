import { asMap, DataMap, isMap, mapValues, valueAt } from '../../template/data/data';
import { missingFieldsIn } from '../internals/elements';

/** Looks like a function, which the validators let pass. */
const STAND_IN = { 'Fn::StandIn': true };

/** What a class makes of a map at some place. */
export interface Layout {
  /** The names that the class reads there. */
  readonly fields: ReadonlySet<string>;
  /** Has each key that the class writes there. */
  readonly rendered: DataMap;
  placeOf(field: string, key: string): ClassPlace;
}

/** A place among the fields of an L1, at which its class can be asked how it would render a value. */
export class ClassPlace {
  /** `render` throws if the class refuses the value. */
  constructor(private readonly render: (value: unknown) => unknown) {}

  /** The place of an item, if a list is here. */
  get item(): ClassPlace {
    return new ClassPlace((value) => valueAt(this.render([value]), 0));
  }

  /** The keys of `map` choose among the types of a union, or are the user's own. Its values don't count. */
  layoutFor(map: DataMap): Layout | 'free-form' | 'refused' {
    const layout = this.tryLayout(mapValues(map, () => STAND_IN));
    // A date field refuses its stand-in.
    return layout === 'refused' ? this.tryLayout({}) : layout;
  }

  private tryLayout(probe: DataMap): Layout | 'free-form' | 'refused' {
    const fields = new Set<string>();
    const spy = new Proxy(probe, {
      get: (target, name): unknown => {
        if (typeof name === 'string') fields.add(name);
        return Reflect.get(target, name);
      },
    });
    try {
      const rendered = this.render(spy);
      if (rendered === spy) return 'free-form';
      if (!isMap(rendered)) return 'refused';
      const placeOf = (field: string, key: string): ClassPlace =>
        new ClassPlace((value) => asMap(this.render({ ...probe, [field]: value }))[key]);
      return { fields, rendered, placeOf };
    } catch (error) {
      const missing = missingFieldsIn(error).filter((field) => !Object.hasOwn(probe, field));
      if (missing.length === 0) return 'refused';
      return this.tryLayout({ ...probe, ...Object.fromEntries(missing.map((field) => [field, STAND_IN])) });
    }
  }
}
