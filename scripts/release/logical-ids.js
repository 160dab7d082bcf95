// The logical IDs and construct paths that a build gives the project's templates under `preserveLogicalIds: false`.
const fs = require('node:fs');
const path = require('node:path');

const TEMPLATES = path.join(__dirname, '../../test-templates');

/** The props for each template that can be included, by a name for it. */
function fixtures() {
  const inTemplates = (file, props) => ({ templateFile: path.join(TEMPLATES, file), ...props });
  const found = {
    shop: inTemplates('shop/shop.yaml'),
    'every-section': inTemplates('every-section.yaml'),
    'sam-names': inTemplates('sam-names.yaml'),
    loops: inTemplates('loops.yaml'),
    'loops, expanded': inTemplates('loops.yaml', { expandLoops: true }),
    'sam-app, packaged': inTemplates('sam-app/template.yaml', { packageLocalFiles: true }),
  };
  for (const name of fs.readdirSync(path.join(TEMPLATES, 'cases'))) {
    const folder = path.join(TEMPLATES, 'cases', name);
    const { props = {}, expect } = JSON.parse(fs.readFileSync(path.join(folder, 'case.json'), 'utf8'));
    for (const child of Object.values(props.loadNestedStacks ?? {}))
      Object.assign(child, { templateFile: path.join(folder, child.templateFile), preserveLogicalIds: false });
    const file = fs.readdirSync(folder).find((each) => each.startsWith('template.'));
    if (!expect.error) found[`cases/${name}`] = inTemplates(`cases/${name}/${file}`, props);
  }
  return found;
}

/** The logical ID of each element below the include, by its construct path. */
function logicalIds(cdk, CfnInclude, props, outdir) {
  const stack = new cdk.Stack(new cdk.App({ outdir }), 'Stack');
  const include = new CfnInclude(stack, 'Template', { ...props, preserveLogicalIds: false });
  const elements = include.node
    .findAll()
    .filter((each) => cdk.CfnElement.isCfnElement(each) && !(each instanceof CfnInclude));
  return Object.fromEntries(elements.map((each) => [each.node.path, each.stack.resolve(each.logicalId)]));
}

module.exports = { fixtures, logicalIds };
