"""Prints the properties that the SAM CLI packages, as JSON."""

import json
import os
import sys

os.environ.update(AWS_EC2_METADATA_DISABLED="true", SAM_CLI_TELEMETRY="0")

from samcli.lib.package import artifact_exporter as stacks
from samcli.lib.package import packageable_resources as resources

exporters = [
    *resources.RESOURCES_EXPORT_LIST,
    *(exporter for spec in resources.METADATA_EXPORTS for exporter in spec.exporters),
    stacks.CloudFormationStackResource,
    stacks.CloudFormationStackSetResource,
    stacks.ServerlessApplicationResource,
]


def describe(exporter):
    keys = [getattr(exporter, f"{name}_PROPERTY", None) for name in ("BUCKET_NAME", "OBJECT_KEY", "VERSION")]
    is_image = exporter.ARTIFACT_TYPE == resources.IMAGE
    return {
        "type": exporter.RESOURCE_TYPE,
        "property": exporter.PROPERTY_NAME,
        "upload": "image" if is_image else "zip" if exporter.FORCE_ZIP else "file",
        "keys": [key for key in keys if key],
        "defaultsToFolder": exporter.PACKAGE_NULL_PROPERTY and not is_image,
    }


# A repository is in the list only so that `sam delete` can empty it.
json.dump([describe(each) for each in exporters if each is not resources.ECRResource], sys.stdout)
