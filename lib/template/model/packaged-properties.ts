// The properties that may hold a local path. test/external/references holds them against the SAM CLI's.

/**
 * How a path is uploaded. A `zip` is zipped even if it is one file; a folder always is. A `template` becomes a nested
 * stack, while a `stackless-template` and a `snippet` go up as they are.
 */
export type Upload = 'zip' | 'file' | 'image' | 'template' | 'stackless-template' | 'snippet';

/** How the property names the upload: an `s3://` or `https://` address, or a map with these keys. */
export type Form = 'uri' | 'url' | MapForm;
export type MapForm = readonly [bucket: string, key: string, version?: string];

const LAMBDA: Form = ['S3Bucket', 'S3Key', 'S3ObjectVersion'];
const LOCATION: Form = ['Bucket', 'Key', 'Version'];
// SAM refuses a function in place of an address, and the name of the assets bucket is usually one.
export const SAM_LOCATION: MapForm = ['Bucket', 'Key', 'Version'];
const MAPPING_TEMPLATES = ['RequestMappingTemplateS3Location', 'ResponseMappingTemplateS3Location', 'CodeS3Location'];

/** A `*` in the property stands for any key. */
export type Row = readonly [property: string, upload: Upload, form: Form];

/** By resource type. */
export const PACKAGED_PROPERTIES: ReadonlyMap<string, readonly Row[]> = new Map(
  Object.entries<readonly Row[]>({
    'AWS::Serverless::Function': [
      ['CodeUri', 'zip', SAM_LOCATION],
      ['ImageUri', 'image', 'uri'],
    ],
    'AWS::Serverless::WebFunction': [['CodeUri', 'zip', SAM_LOCATION]],
    'AWS::Serverless::MicrovmImage': [['CodeUri', 'zip', 'uri']],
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
    'AWS::CloudFormation::StackSet': [['TemplateURL', 'stackless-template', 'url']],
    'AWS::CloudFormation::ModuleVersion': [['ModulePackage', 'file', 'uri']],
    'AWS::CloudFormation::ResourceVersion': [['SchemaHandlerPackage', 'file', 'uri']],
  }),
);

/** In the template's `Metadata`. */
export const PACKAGED_METADATA: readonly Row[] = ['ReadmeUrl', 'LicenseUrl'].map((key) => [
  `AWS::ServerlessRepo::Application.${key}`,
  'file',
  'uri',
]);

/** In the call of an `AWS::Include`. */
export const SNIPPET_LOCATION: Row = ['Parameters.Location', 'snippet', 'uri'];

const DEFAULT_TO_FOLDER = new Set([
  'AWS::Serverless::Function CodeUri',
  'AWS::Serverless::WebFunction CodeUri',
  'AWS::Serverless::LayerVersion ContentUri',
  'AWS::Lambda::Function Code',
  'AWS::Lambda::LayerVersion Content',
  'AWS::ElasticBeanstalk::ApplicationVersion SourceBundle',
  'AWS::CloudFormation::ModuleVersion ModulePackage',
  'AWS::CloudFormation::ResourceVersion SchemaHandlerPackage',
]);

/** Whether AWS's packagers take the template's own folder for this required property when it is left out. */
export function defaultsToFolder(type: string, property: string): boolean {
  return DEFAULT_TO_FOLDER.has(`${type} ${property}`);
}

/** Whether resources of this type are Lambda's functions or layers. */
export function holdsCode(type: string): boolean {
  return /^AWS::(Serverless|Lambda)::(Function|WebFunction|LayerVersion)$/.test(type);
}

/** The map for an `s3://` address, or `undefined` if `address` is none. */
export function addressAsMap(address: string, form: MapForm): Record<string, string> | undefined {
  const [, bucket, key, version] = /^s3:\/\/([^/]+)\/([^?]+)(?:\?versionId=(.+))?$/.exec(address) ?? [];
  if (bucket === undefined || key === undefined) return undefined;
  const [bucketKey, keyKey, versionKey] = form;
  return {
    [bucketKey]: bucket,
    [keyKey]: key,
    ...(version !== undefined && versionKey !== undefined && { [versionKey]: version }),
  };
}
