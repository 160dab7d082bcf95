"""Prints what SAM accepts for each of its resource types. Run it with a Python that has aws-sam-translator:

    python scripts/generate-sam-resources.py | npx prettier --parser json > schema/sam-resources.json
"""

import json
import sys

from samtranslator import __version__
from samtranslator.internal.schema_source.schema import SamModel, get_schema
from samtranslator.model import ResourceTypeResolver, sam_resources
from samtranslator.plugins.globals.globals import CUSTOM_STRATEGIES, Globals

definitions = get_schema(SamModel)["definitions"]
classes = ResourceTypeResolver(sam_resources).resource_types


def schema_of(type_name):
    for definition in definitions.values():
        fields = definition.get("properties", {})
        if fields.get("Type", {}).get("enum") == [type_name]:
            return definitions[fields["Properties"]["$ref"].split("/")[-1]]
    raise KeyError(f"SAM's schema has no {type_name}")


def describe(type_name):
    schema, macro = schema_of(type_name), classes[type_name]
    # The translator takes a few properties that its schema lacks.
    names = {*schema["properties"], *(name for name in macro.property_types if not name.startswith("__"))}
    start = type_name.split("::")[-1] + "."
    return {
        "properties": sorted(names),
        "required": sorted(schema.get("required", [])),
        "globals": sorted(Globals.supported_properties.get(type_name, [])),
        "merges": {path.removeprefix(start): way.name for path, way in CUSTOM_STRATEGIES.items() if path.startswith(start)},
        "references": sorted(macro.referable_properties),
    }


types = {name: describe(name) for name in sorted(classes) if name.startswith("AWS::Serverless::")}
json.dump({"source": f"aws-sam-translator {__version__} (Apache-2.0)", "types": types}, sys.stdout)
