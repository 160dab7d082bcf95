// The names of the exports that a build makes when another stack uses each kind of value.
const path = require('node:path');

const templateFile = path.join(__dirname, '../../test-templates/crossing.yaml');
const CHILD_OWNER = `Resources:
  Child: {Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: 'https://example.com/child.yaml'}}`;
const EXPORTER = `Parameters: {Prefix: {Type: String}}
Resources: {News: {Type: 'AWS::SNS::Topic'}}
Outputs: {Address: {Value: !Ref News, Export: {Name: !Sub '\${Prefix}-news'}}}`;

/** For each use, the names of the exports that it adds. */
function exportNames(cdk, CfnInclude, outdir) {
  const includeIn = (stack, body) => new CfnInclude(stack, 'More', { templateBody: body });
  const childOutput = (stack) => includeIn(stack, CHILD_OWNER).getNestedStackOutput('Child', 'Address');
  const namedByParameter = (stack) => includeIn(stack, EXPORTER).getOutput('Address').importValue;
  const uses = {
    ref: (get) => get('Key').ref,
    attribute: (get) => get('Key').attrArn,
    'a field with Ref': (get) => get('Plain').displayName,
    'a field with !GetAtt': (get) => get('Plain').kmsMasterKeyId,
    'a field with Fn::GetAtt': (get) => get('Plain').topicName,
    'Fn::Sub': (get) => get('Computed').topicName,
    'the stack name': (get) => get('Computed').kmsMasterKeyId,
    'a condition and a mapping': (get) => get('Computed').displayName,
    'an import by a mapping': (get) => get('Imports').displayName,
    'a list attribute': (get) => get('Lists').subnetIds,
    'a list parameter': (get) => get('Lists').securityGroupIds,
    'a conditional list': (get) => get('Lists').routeTableIds,
    'a conditional resource': (get) => get('Optional').ref,
    'an import by a parameter': (get) => get('Imports').topicName,
    'the output of a nested stack': (_, template) => childOutput(template.stack),
    'an output whose export is named by a parameter': (_, template) => namedByParameter(template.stack),
  };
  const namesFor = (use) => {
    const app = new cdk.App({ outdir });
    const template = new CfnInclude(new cdk.Stack(app, 'Home'), 'Template', { templateFile });
    const properties = { Value: use((name) => template.getResource(name), template) };
    new cdk.CfnResource(new cdk.Stack(app, 'Other'), 'User', { type: 'Custom::User', properties });
    const { Outputs } = app.synth().getStackByName('Home').template;
    return Object.values(Outputs)
      .map(({ Export }) => Export.Name)
      .filter((name) => typeof name === 'string')
      .sort();
  };
  return Object.fromEntries(Object.entries(uses).map(([title, use]) => [title, namesFor(use)]));
}

module.exports = { exportNames };
