// Holds Tags.of against aws-sam-translator: a tag arrives or leaves, or a warning names the resource, and the template
// still translates. The files are tried with their tags in each form, and the templates in the folders as they are:
//   node test/external/references/sam-tags.js <python with the translator> <file or folder>...
const { synthesized } = require('../linter');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { Tags } = require('aws-cdk-lib');
const { findTemplates } = require('../../../dist/cli/common/find-templates');
const { readSource } = require('../../../dist/compare/source-template');
const { types: schemas } = require('../../../schema/sam-resources.json');

const OLD = { retired: 'OLD-VALUE', kept: 'a' };
const OPEN_API = { openapi: '3.0.1', info: { title: 'a' }, paths: {} };
const IMPLICIT_APIS = ['ServerlessRestApi', 'ServerlessHttpApi'];

const takesTags = ({ Type }) => schemas[Type]?.properties.includes('Tags');
const onEach =
  (change, isWanted = takesTags) =>
  (root) => {
    for (const resource of Object.values(root.Resources).filter(isWanted))
      change(resource, (resource.Properties ??= {}));
  };
const withTags = (tags) => onEach((_, properties) => (properties.Tags = tags));
const inGlobals = (root) => {
  for (const [type, { globals }] of Object.entries(schemas))
    if (globals.includes('Tags')) ((root.Globals ??= {})[type.split('::')[2]] ??= {}).Tags = OLD;
};
/** SAM takes events only on an API that it defines, so this is a further one. */
const withHttpApi = (Properties) => (root) =>
  (root.Resources.Defined = { Type: 'AWS::Serverless::HttpApi', Properties });

const FORMS = {
  'no tags': [],
  'empty tags': [withTags({})],
  'its own tags': [withTags(OLD)],
  'tags from Globals': [inGlobals],
  'both kinds of tags': [inGlobals, withTags(OLD)],
  'ignored Globals': [
    inGlobals,
    withTags(OLD),
    onEach(
      (resource) => (resource.IgnoreGlobals = ['Tags']),
      ({ Type }) => Type.endsWith('::Function'),
    ),
  ],
  'chosen values': [withTags({ retired: { 'Fn::If': ['Live', 'OLD-VALUE', 'b'] } })],
  'chosen tags': [withTags({ 'Fn::If': ['Live', OLD, { Ref: 'AWS::NoValue' }] })],
  'propagated tags': [
    withTags(OLD),
    onEach(
      (_, properties) => (properties.PropagateTags = true),
      ({ Type }) => schemas[Type]?.properties.includes('PropagateTags'),
    ),
  ],
  'a definition in a file': [withHttpApi({ DefinitionUri: 's3://bucket/api.yaml' })],
  'a written definition': [withHttpApi({ DefinitionBody: OPEN_API, Tags: OLD })],
  'a Swagger definition': [withHttpApi({ DefinitionBody: { swagger: '2.0', paths: {} } })],
};

/** What each does, and whether the tags of a translated resource show it. */
const ACTIONS = {
  adding: [(tags) => tags.add('team', 'NEW-VALUE'), (tags) => tags.team === 'NEW-VALUE'],
  replacing: [(tags) => tags.add('retired', 'NEW-VALUE'), (tags) => tags.retired === 'NEW-VALUE'],
  removing: [(tags) => tags.remove('retired'), (tags) => !JSON.stringify(tags).includes('OLD-VALUE')],
  "adding SAM's own key": [(tags) => tags.add('lambda:createdBy', 'me'), (tags) => tags['lambda:createdBy'] === 'me'],
};

function trial(name, root, action) {
  const [act, isShown] = ACTIONS[action];
  const { template, home } = synthesized({ templateBody: JSON.stringify(root) }, (_, stack) => act(Tags.of(stack)));
  const warnings = template.diagnostics.filter(({ code }) => code === 'ASPECT_NOT_APPLIED');
  return { name: `${name}: ${action}`, root, tagged: home, isShown, warnings };
}

function trialsOf(given) {
  if (fs.statSync(given).isDirectory()) {
    const all = findTemplates(given).map((file) => [file, readSource(file).root]);
    const serverless = all.filter(([, root]) => [root.Transform].flat().includes('AWS::Serverless-2016-10-31'));
    return serverless.map(([file, root]) => trial(file, root, 'adding'));
  }
  return Object.entries(FORMS).flatMap(([form, changes]) => {
    const root = structuredClone(readSource(given).root);
    root.Conditions = { Live: { 'Fn::Equals': [{ Ref: 'AWS::Region' }, 'a'] } };
    for (const change of changes) change(root);
    return Object.keys(ACTIONS).map((action) => trial(`${given} with ${form}`, root, action));
  });
}

/** SAM puts a REST API's tags on its stage, and an HTTP API's in its definition. */
function tagsOf(id, resources) {
  const isStage = ({ Type, Properties }) => Type === 'AWS::ApiGateway::Stage' && Properties.RestApiId.Ref === id;
  const { Tags: tags = [], Body: body } = (Object.values(resources).find(isStage) ?? resources[id]).Properties;
  const inBody = (body?.tags ?? []).map((tag) => [tag.name, tag['x-amazon-apigateway-tag-value']]);
  return {
    ...Object.fromEntries(inBody),
    ...(Array.isArray(tags) ? Object.fromEntries(tags.map((tag) => [tag.Key, tag.Value])) : tags),
  };
}

const counts = { shown: 0, warned: 0, untranslatable: 0 };
function faultsOf({ root, isShown, warnings }, before, { resources, error }) {
  if (before.error !== undefined) return (counts.untranslatable++, []);
  if (error !== undefined) return [`it no longer translates: ${error}`];
  const declared = Object.keys(root.Resources).filter((id) => takesTags(root.Resources[id]));
  const propagating = declared.filter(
    (id) => root.Resources[id].Properties?.Events && root.Resources[id].Properties.PropagateTags,
  );
  const isNamed = (id) => warnings.some(({ message }) => new RegExp(`(reach|leave) '?${id}'?,`).test(message));
  return [...declared, ...IMPLICIT_APIS.filter((id) => id in resources)].flatMap((id) => {
    const shows = isShown(tagsOf(id, resources));
    // An implicit API lacks what the resources that pass their tags on to it lack, and those have their warnings.
    const isWarned = isNamed(id) || (IMPLICIT_APIS.includes(id) && !shows && propagating.some(isNamed));
    counts[isWarned ? 'warned' : 'shown']++;
    if (shows !== isWarned) return [];
    return isWarned ? `${id} shows it, despite a warning` : `${id} doesn't show it, and there is no warning`;
  });
}

const [python, ...paths] = process.argv.slice(2);
const trials = paths.flatMap(trialsOf);
const input = JSON.stringify({ translate: trials.flatMap(({ root, tagged }) => [root, tagged]) });
const { translate } = JSON.parse(
  execFileSync(python, [path.join(__dirname, 'reference.py')], { input, maxBuffer: 1 << 28 }),
);
const failed = trials.filter((each, index) => {
  const faults = faultsOf(each, translate[2 * index], translate[2 * index + 1]);
  if (faults.length > 0) console.log([each.name, ...faults].join('\n  '));
  return faults.length > 0;
});
console.log(
  `SAM's tags: ${trials.length - counts.untranslatable - failed.length} passed, ${failed.length} failed, ${counts.untranslatable} that SAM refuses untouched; ${counts.shown} resources show the change, and ${counts.warned} have a warning`,
);
process.exitCode = failed.length > 0 || counts.shown === 0 || counts.warned === 0 ? 1 : 0;
