// The ways in which the value at a path of a resource can change, for the sweeps over AWS's data.
const nested = (path, value) => path.reduceRight((inner, step) => (step === 0 ? [inner] : { [step]: inner }), value);

/** Each gives the sections of the template before and after. */
const WAYS = [
  (path) => ['1.10', '1.1'].map((value) => ({ Properties: nested(path, value) })),
  (path) => [{}, { Properties: nested(path, 'a') }],
  (path) => [{ Properties: nested(path, 'a') }, {}],
  (path) => ['a', { Ref: 'AWS::NoValue' }].map((value) => ({ Properties: nested(path, value) })),
  (path) =>
    ['String', 'Number'].map((Type) => ({ Parameters: { P: { Type } }, Properties: nested(path, { Ref: 'P' }) })),
  (path) =>
    ['a', 'b'].map((y) => ({
      Mappings: { M: { x: { y } } },
      Properties: nested(path, { 'Fn::FindInMap': ['M', 'x', 'y'] }),
    })),
  (path, cut) =>
    ['a', 'b'].map((region) => ({
      Conditions: { C: { 'Fn::Equals': [{ Ref: 'AWS::Region' }, region] } },
      Properties: nested(path.slice(0, cut), {
        'Fn::If': ['C', ...['a', 'b'].map((value) => nested(path.slice(cut), value))],
      }),
    })),
];

/** `cut` says where on the path an `Fn::If` stands, for the way that has one. */
function templatesFor(type, path, way, cut) {
  return WAYS[way](path, cut % (path.length + 1)).map(({ Properties, ...sections }) => ({
    ...sections,
    Resources: { R: { Type: type, ...(Properties && { Properties }) } },
  }));
}

module.exports = { templatesFor, WAYS };
