"""Prints what AWS's resource schemas say of updates. Run it with a Python that has cfn-lint, which ships them:

    python scripts/generate-resource-schemas.py > schema/resource-schemas.json

lib/template/updates/resource-schemas.ts describes the result.
"""

import json
from importlib.metadata import version
from importlib.resources import files

SCHEMAS = files("cfnlint") / "data" / "schemas"


def read(*path):
    return json.loads(SCHEMAS.joinpath(*path).read_text(encoding="utf-8"))


def all_schemas():
    """Regions have different types, and share one schema for each."""
    found = {}
    for region in (SCHEMAS / "providers").iterdir():
        for type_name, file in read("providers", region.name).items() if region.name.endswith(".json") else ():
            if found.setdefault(type_name, file) != file:
                raise ValueError(f"regions disagree on {type_name}; merge their schemas here")
    # sam-resources.json has SAM's types, from SAM itself.
    return {name: read("resources", f"{file}.json") for name, file in found.items() if "::Serverless::" not in name}


def paths(schema, key):
    return [pointer.removeprefix("/properties/") for pointer in schema.get(key, [])]


def alternatives(node, schema, seen=()):
    """All that a value may be, through references, choices and lists."""
    if not isinstance(node, dict) or any(node is each for each in seen):
        return []
    inner = [node.get("items"), *(each for key in ("oneOf", "anyOf", "allOf") for each in node.get(key, []))]
    if "$ref" in node:
        target = schema
        for step in node["$ref"].split("/")[1:]:
            target = target.get(step, {})
        inner.append(target)
    return [node, *(found for each in inner for found in alternatives(each, schema, (*seen, node)))]


def members(node, schema):
    """The keys that a value may have, with what each may hold. `*` stands for keys of the user's choice."""
    found = {}
    for each in alternatives(node, schema):
        for key, value in each.get("properties", {}).items():
            found.setdefault(key, []).append(value)
        for value in [*each.get("patternProperties", {}).values(), each.get("additionalProperties")]:
            if isinstance(value, dict) or value is True:
                found.setdefault("*", []).append(value)
    return found


def shapes_of(schema, writable):
    """The resource's keys, and then those of each map below them. `Tags:1` says that shape 1 is what `Tags` holds."""
    indices, pending = {}, [writable]

    def spell(key, values):
        inner = members({"anyOf": values}, schema)
        if not inner:
            return key
        identity = json.dumps(inner, sort_keys=True)
        if identity not in indices:
            indices[identity] = len(pending)
            pending.append(inner)
        return f"{key}:{indices[identity]}"

    # The list grows while it is read.
    return [" ".join(spell(key, values) for key, values in sorted(keys.items())) for keys in pending]


def describe(schema):
    read_only = paths(schema, "readOnlyProperties")
    writable = {key: [value] for key, value in schema["properties"].items() if key not in read_only}
    # A type that has handlers, and none to update it, is replaced by any change.
    is_immutable = "handlers" in schema and "update" not in schema["handlers"]
    row = {
        "identifier": paths(schema, "primaryIdentifier"),
        "createOnly": sorted({*paths(schema, "createOnlyProperties"), *(writable if is_immutable else ())}),
        "conditional": sorted(paths(schema, "conditionalCreateOnlyProperties")),
        "deletesFirst": schema.get("replacementStrategy") == "delete_then_create",
        "shapes": shapes_of(schema, writable),
    }
    return {key: value for key, value in row.items() if value}


source = f"AWS's resource schemas of {read('version.json')['schema_date'][:10]}, from cfn-lint {version('cfn-lint')} (MIT-0)"
# A line for each type keeps the file small, and its changes readable.
lines = [f'"{name}":{json.dumps(describe(schema), separators=(",", ":"))}' for name, schema in sorted(all_schemas().items())]
print(f'{{"source":{json.dumps(source)},"types":{{', ",\n".join(lines), "}}", sep="\n")
