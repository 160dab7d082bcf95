import { asList, asText, findAt, Path, valueAt } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { below, Place } from '../diagnostics/place';
import { forEachFunctionKey, isLoopKey } from '../language/intrinsics';
import { loopOf } from '../language/loop-syntax';
import { Entry, nameOf } from './entry';
import { Template } from './template';
import { INCLUDE, transformName } from './transforms';

/** How a path is uploaded. A `zip` is zipped even if it is one file; a folder always is. */
export type Upload = 'zip' | 'file' | 'image' | 'template';

/** How the property names the upload: an `s3://` or `https://` address, or a map with these keys. */
export type Form = 'uri' | 'url' | readonly [bucket: string, key: string, version?: string];

export interface PathProperty {
  readonly entry: Entry;
  /** From the root of the entry. */
  readonly path: Path;
  readonly place: Place;
  readonly value: string;
  readonly upload: Upload;
  readonly form: Form;
}

const LAMBDA: Form = ['S3Bucket', 'S3Key', 'S3ObjectVersion'];
const LOCATION: Form = ['Bucket', 'Key', 'Version'];
// SAM refuses a function in place of an address, and the name of the assets bucket is usually one.
const SAM_LOCATION: Form = ['Bucket', 'Key'];
const MAPPING_TEMPLATES = ['RequestMappingTemplateS3Location', 'ResponseMappingTemplateS3Location', 'CodeS3Location'];

type Row = readonly [property: string, upload: Upload, form: Form];

const PROPERTIES = new Map<string, readonly Row[]>(
  Object.entries<readonly Row[]>({
    'AWS::Serverless::Function': [
      ['CodeUri', 'zip', SAM_LOCATION],
      ['ImageUri', 'image', 'uri'],
    ],
    'AWS::Serverless::LayerVersion': [['ContentUri', 'zip', SAM_LOCATION]],
    'AWS::Serverless::Api': [['DefinitionUri', 'file', SAM_LOCATION]],
    'AWS::Serverless::HttpApi': [['DefinitionUri', 'file', SAM_LOCATION]],
    'AWS::Serverless::StateMachine': [['DefinitionUri', 'file', SAM_LOCATION]],
    'AWS::Serverless::GraphQLApi': [
      ['SchemaUri', 'file', 'uri'],
      ['Functions.*.CodeUri', 'file', 'uri'],
      ['Resolvers.*.*.CodeUri', 'file', 'uri'],
    ],
    'AWS::Serverless::Application': [['Location', 'template', 'url']],
    'AWS::Lambda::Function': [
      ['Code', 'zip', LAMBDA],
      ['Code.ImageUri', 'image', 'uri'],
    ],
    'AWS::Lambda::LayerVersion': [['Content', 'zip', LAMBDA]],
    'AWS::StepFunctions::StateMachine': [['DefinitionS3Location', 'file', LOCATION]],
    'AWS::ApiGateway::RestApi': [['BodyS3Location', 'file', LOCATION]],
    'AWS::ApiGatewayV2::Api': [['BodyS3Location', 'file', LOCATION]],
    'AWS::AppSync::GraphQLSchema': [['DefinitionS3Location', 'file', 'uri']],
    'AWS::AppSync::Resolver': MAPPING_TEMPLATES.map((property) => [property, 'file', 'uri']),
    'AWS::AppSync::FunctionConfiguration': MAPPING_TEMPLATES.map((property) => [property, 'file', 'uri']),
    'AWS::ElasticBeanstalk::ApplicationVersion': [['SourceBundle', 'file', ['S3Bucket', 'S3Key']]],
    'AWS::Glue::Job': [['Command.ScriptLocation', 'file', 'uri']],
    'AWS::CodeCommit::Repository': [['Code.S3', 'zip', ['Bucket', 'Key', 'ObjectVersion']]],
    'AWS::CloudFormation::Stack': [['TemplateURL', 'template', 'url']],
    'AWS::CloudFormation::StackSet': [['TemplateURL', 'file', 'url']],
    'AWS::CloudFormation::ModuleVersion': [['ModulePackage', 'file', 'uri']],
    'AWS::CloudFormation::ResourceVersion': [['SchemaHandlerPackage', 'file', 'uri']],
  }),
);

/** Every property that packaging looks at and that holds text, local or not. */
export function findPathProperties(template: Template, hasSnippets: boolean): PathProperty[] {
  const found: PathProperty[] = [];
  for (const entry of template.entries) {
    const search = (root: unknown, at: Path, rows: readonly Row[]): void => {
      for (const [property, upload, form] of rows) {
        for (const { path, value } of findAt(root, property.split('.'), at)) {
          if (typeof value === 'string')
            found.push({ entry, path, place: below(entry.place, ...path), value, upload, form });
        }
      }
    };
    const inResources = (key: string, node: unknown, at: Path): void => {
      if (isLoopKey(key))
        for (const [inner, item] of Object.entries(loopOf(key, node)?.body ?? {}))
          inResources(inner, item, [...at, 2, inner]);
      else
        search(valueAt(node, 'Properties'), [...at, 'Properties'], PROPERTIES.get(asText(valueAt(node, 'Type'))) ?? []);
    };
    if (entry.kind !== 'section' && entry.section === 'Resources') inResources(entry.name, entry.node, []);
    if (entry.section === 'Metadata')
      search(
        entry.node,
        [],
        ['ReadmeUrl', 'LicenseUrl'].map((key) => [`AWS::ServerlessRepo::Application.${key}`, 'file', 'uri']),
      );
    if (entry.section === 'Globals') {
      for (const { path, value } of findAt(entry.node, ['*']))
        search(value, path, PROPERTIES.get(`AWS::Serverless::${String(path[0])}`) ?? []);
    }
    const inTransform = (argument: unknown, at: Path): void => {
      asList(argument).forEach((transform, index) => {
        if (transformName(transform) === INCLUDE)
          search(transform, transform === argument ? at : [...at, index], [['Parameters.Location', 'file', 'uri']]);
      });
    };
    if (!hasSnippets) continue;
    if ((nameOf(entry) ?? entry.section) === 'Fn::Transform' || entry.section === 'Transform')
      inTransform(entry.node, []);
    forEachFunctionKey(entry.node, (key, argument, path) => {
      if (key === 'Fn::Transform') inTransform(argument, [...path, key]);
    });
  }
  return found;
}

export function isLocal({ value, upload }: PathProperty): boolean {
  if (value === '' || /^[a-z][a-z\d+]*:\/\/|\{\{resolve:/i.test(value) || looksLikeToken(value)) return false;
  // An image is remote if its name starts with a registry's host.
  return upload !== 'image' || !/^[\w-]+(\.[\w-]+)+(:\d+)?\//.test(value);
}

/** The map that packaging makes of an `s3://` address, for a property that takes no address. */
export function locationOf({ value, form }: PathProperty): Record<string, string> | undefined {
  const [, bucket, key, version] = /^s3:\/\/([^/]+)\/([^?]+)(?:\?versionId=(.+))?$/.exec(value) ?? [];
  if (typeof form === 'string' || form === SAM_LOCATION || bucket === undefined || key === undefined) return undefined;
  const [bucketKey, keyKey, versionKey] = form;
  return {
    [bucketKey]: bucket,
    [keyKey]: key,
    ...(version !== undefined && versionKey !== undefined && { [versionKey]: version }),
  };
}
