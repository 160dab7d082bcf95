"""Reads a SAM template from each line, and prints on a line what aws-sam-translator makes of it, or null."""

import json
import logging
import os
import sys

os.environ.update(AWS_EC2_METADATA_DISABLED="true", AWS_DEFAULT_REGION="us-east-1")
logging.disable(logging.CRITICAL)

from samtranslator.parser.parser import Parser
from samtranslator.translator.translator import Translator

for line in sys.stdin:
    try:
        print(json.dumps(Translator({}, Parser()).translate(json.loads(line), {}, get_managed_policy_map=dict)))
    except Exception:
        print("null")
