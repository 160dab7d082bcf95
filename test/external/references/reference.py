"""What cfn-lint and aws-sam-translator make of templates. Reads a JSON request and prints a JSON answer."""

import copy
import json
import logging
import os
import sys

os.environ.update(AWS_EC2_METADATA_DISABLED="true", AWS_DEFAULT_REGION="us-east-1")
logging.disable(logging.CRITICAL)

from cfnlint.decode import decode_str
from cfnlint.template import Template
from cfnlint.template.transforms._language_extensions import language_extension
from samtranslator.parser.parser import Parser
from samtranslator.plugins.globals.globals_plugin import GlobalsPlugin
from samtranslator.translator.translator import Translator

LOCATIONS = ("CodeUri", "ContentUri", "DefinitionUri", "SchemaUri")


def expand(template):
    matches, expanded = language_extension(Template("template", decode_str(json.dumps(template))[0], ["us-east-1"]))
    return {"error": str(matches[0])} if matches else {"template": expanded}


def packaged(value, key=None):
    """The translator runs after packaging, so it refuses local paths."""
    if isinstance(value, dict):
        if key == "DefinitionBody" and "Fn::Transform" in value:
            return {"openapi": "3.0.1", "info": {"title": "snippet"}, "paths": {}}
        return {inner: packaged(item, inner) for inner, item in value.items()}
    return "s3://bucket/key" if key in LOCATIONS and isinstance(value, str) else value


def complete(resource, defaults):
    """Gives a resource what `sam build` and `sam package` would."""
    properties = resource.get("Properties", {})
    if resource.get("Type") == "AWS::Serverless::Application":
        # The translator would look it up in the Serverless Application Repository.
        properties["Location"] = "https://bucket.example/child.yaml"
    elif resource.get("Type") == "AWS::Serverless::Function":
        merged = {**defaults, **properties}
        if merged.get("PackageType") == "Image":
            properties.setdefault("ImageUri", "registry.example/image:tag")
        elif not {"CodeUri", "InlineCode", "ImageUri"} & set(merged):
            properties["CodeUri"] = "s3://bucket/key"


def translate(template):
    template = packaged(copy.deepcopy(template))
    # CloudFormation has a value for each parameter.
    parameters = template.get("Parameters") or {}
    values = {name: "value" for name, each in parameters.items() if each["Type"] == "String" and "Default" not in each}
    for resource in template.get("Resources", {}).values():
        if isinstance(resource, dict):
            complete(resource, template.get("Globals", {}).get("Function") or {})
    try:
        translated = Translator({}, Parser()).translate(template, values, get_managed_policy_map=dict)
    except Exception as error:
        return {"error": str([cause.message for cause in getattr(error, "causes", [])] or repr(error))}
    return {"names": list(translated["Resources"]), "resources": translated["Resources"]}


def merge(template):
    """The resources once SAM has merged `Globals` into them, which is its first step."""
    GlobalsPlugin().on_before_transform_template(template)
    return template["Resources"]


TASKS = {"expand": expand, "translate": translate, "merge": merge}
json.dump({name: [TASKS[name](each) for each in templates] for name, templates in json.load(sys.stdin).items()}, sys.stdout)
