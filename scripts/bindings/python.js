// npm run package:python: builds a wheel in build/python/.
const fs = require('node:fs');
const path = require('node:path');
const { generate, run } = require('./stage');

/** jsii has no generic methods, so Python's twin of getResourceAs is written here. */
const GET_RESOURCE_AS = `    def get_resource_as(self, logical_id: builtins.str, l1_class: typing.Type[_L1]) -> _L1:
        """A resource as its L1 class, with no cast. Raises a TypeError if it is of another class."""
        resource = self.get_resource(logical_id)
        if not isinstance(resource, l1_class):
            raise TypeError(f"the resource '{logical_id}' is a {type(resource).__name__}, not a {l1_class.__name__}")
        return resource

`;

function insertBefore(code, anchor, addition) {
  if (!code.includes(anchor)) throw new Error(`the generated Python no longer has ${anchor}`);
  return code.replace(anchor, () => addition + anchor);
}

const folder = generate(
  'python',
  { distName: 'cdk-cfn-include', module: 'cdk_cfn_include' },
  { readme: 'docs/python.md' },
);
const file = path.join(folder, 'src/cdk_cfn_include/__init__.py');
const withVariable = insertBefore(
  fs.readFileSync(file, 'utf8'),
  'class CfnInclude(',
  '_L1 = typing.TypeVar("_L1")\n\n\n',
);
fs.writeFileSync(file, insertBefore(withVariable, '    @jsii.member(jsii_name="getResource")', GET_RESOURCE_AS));
run(folder, 'python3', '-m', 'pip', 'wheel', '--quiet', '--disable-pip-version-check', '--no-deps', '.');
