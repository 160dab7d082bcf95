// The rows of the four kinds of API.
import { asMap, asText, DataMap, findAt, isMap, isTrue, mapValues, valueAt } from '../data/data';
import { escapeRegExp } from '../language/loop-syntax';
import { SAM_LOCATION } from '../language/uploads';
import { eventsOf, restApiOf } from './events';
import { ADDS, all, DECIDES, HASH, ifSet, keysAt, Part, SamRow, WORD } from './row';

const onStage = (type: string, names: string): Record<string, string> =>
  Object.fromEntries(names.split(' ').map((name) => [name, `${type} ${name}`]));

/** All of `Auth` goes into the API's definition, but for the permission of a Lambda authorizer and for `parts`. */
const auth = (permissionSwitch: Part['renamed'], parts?: Part['parts']): Part => ({
  renamed: { '*': 'Body' },
  parts: {
    Authorizers: { parts: { '*': { renamed: { '*': 'Body', FunctionArn: ADDS, ...permissionSwitch } } } },
    ...parts,
  },
});

const RECORDS: Part = {
  type: 'AWS::Route53::RecordSetGroup',
  renamed: { '*': 'RecordSets', ...all('HostedZoneId HostedZoneName SeparateRecordSetGroup', DECIDES) },
};

export const REST_API: SamRow = {
  becomes: 'AWS::ApiGateway::RestApi',
  snapshot: { type: 'AWS::ApiGateway::Deployment', hashed: inDeploymentId, remedy: 'set its AlwaysDeploy' },
  suffixes: ({ StageName, Auth, Domain }) => [
    `Deployment${HASH}`,
    stage(StageName),
    ...authorizerPermissions(Auth),
    ...ifSet(Domain, `${WORD}BasePathMapping`),
    ...ifSet(valueAt(Auth, 'UsagePlan'), '(UsagePlan|ApiKey|UsagePlanKey)'),
  ],
  sharedIds: (given) => [
    ...domainIds(given),
    ...ifSet(valueAt(given.Auth, 'UsagePlan'), 'Serverless(UsagePlan|ApiKey|UsagePlanKey)'),
  ],
  moved: /^(?!Name$|Definition)/,
  files: [['DefinitionUri', 'file', SAM_LOCATION]],
  updates: {
    renamed: {
      ...all('DefinitionBody DefinitionUri Cors Models GatewayResponses MergeDefinitions', 'Body'),
      ...onStage(
        'AWS::ApiGateway::Stage',
        'StageName Variables MethodSettings TracingEnabled AccessLogSetting CacheClusterEnabled CacheClusterSize CanarySetting',
      ),
      PropagateTags: 'Tags',
      OpenApiVersion: DECIDES,
    },
    parts: {
      Auth: auth(
        { DisableFunctionDefaultPermissions: DECIDES },
        { UsagePlan: { type: 'AWS::ApiGateway::UsagePlan', renamed: { CreateUsagePlan: DECIDES } } },
      ),
      // A private domain is of another type, in which the security policy can't change.
      Domain: {
        type: 'AWS::ApiGateway::DomainName',
        renamed: all('DomainName BasePath NormalizeBasePath EndpointConfiguration SecurityPolicy', DECIDES),
        parts: { Route53: RECORDS },
      },
    },
  },
  hashed: inStageAndDomainIds,
};

export const HTTP_API: SamRow = {
  becomes: 'AWS::ApiGatewayV2::Api',
  suffixes: ({ StageName = '$default', Auth, Domain }) => [
    StageName === '$default' ? 'ApiGatewayDefaultStage' : stage(StageName),
    ...authorizerPermissions(Auth),
    ...ifSet(Domain, `${WORD}ApiMapping`),
  ],
  sharedIds: domainIds,
  moved: /^(?!Name$|Definition)/,
  files: [['DefinitionUri', 'file', SAM_LOCATION]],
  refusesTag(_, { DefinitionUri: file, DefinitionBody: body }) {
    const isOpenApi3 = /^3(\.|$)/.test(asText(valueAt(body, 'openapi'))) && isMap(valueAt(body, 'paths'));
    if (body === undefined ? file === undefined : isOpenApi3) return undefined;
    return 'SAM tags it only by an OpenAPI 3 DefinitionBody that is written out; tag it in its definition';
  },
  updates: {
    renamed: {
      ...all('DefinitionBody DefinitionUri', 'Body'),
      ...onStage(
        'AWS::ApiGatewayV2::Stage',
        'StageName AccessLogSettings DefaultRouteSettings RouteSettings StageVariables',
      ),
      PropagateTags: 'Tags',
    },
    parts: {
      Auth: auth({ EnableFunctionDefaultPermissions: ADDS }),
      Domain: {
        type: 'AWS::ApiGatewayV2::DomainName',
        renamed: {
          ...all('DomainName BasePath', DECIDES),
          ...all('CertificateArn SecurityPolicy', 'DomainNameConfigurations'),
        },
        parts: { Route53: RECORDS },
      },
    },
  },
  hashed: inStageAndDomainIds,
};

export const WEBSOCKET_API: SamRow = {
  becomes: 'AWS::ApiGatewayV2::Api',
  suffixes: ({ StageName = '$default', Routes, Auth, Domain }) => [
    StageName === '$default' ? 'DefaultStage' : `(Default)?${stage(StageName)}`,
    ...Object.keys(asMap(Routes)).map((route) => `${routeName(route)}(Route|Integration|Permission)`),
    ...ifSet(Auth, `${WORD}Authorizer(Permission)?`),
    ...ifSet(Domain, `${WORD}ApiMapping`),
  ],
  sharedIds: domainIds,
  moved: /^(?!Name$)/,
};

export const GRAPHQL_API: SamRow = {
  becomes: 'AWS::AppSync::GraphQLApi',
  otherRoles({ Logging, DataSources }, name) {
    const hasLogRole = Logging !== false && valueAt(Logging, 'CloudWatchLogsRoleArn') === undefined;
    const hasSourceRole = findAt(DataSources, ['*', '*']).some(({ value }) => !valueAt(value, 'ServiceRoleArn'));
    if (!hasLogRole && !hasSourceRole) return undefined;
    return `the roles that SAM generates for '${name}'; give its logging and data sources roles of your own`;
  },
  suffixes: ({ ApiKeys, Functions, Resolvers, DataSources }) => [
    '(Schema|CloudWatchRole|ApiCache|DomainName|DomainNameApiAssociation|NoneDataSource)',
    `${WORD}ToLambdaAuth${WORD}`,
    ...[ApiKeys, Functions].flatMap((named) => keysAt(named)),
    ...findAt(Resolvers, ['*', '*']).map(({ path }) => escapeRegExp(path.join(''))),
    ...Object.values(asMap(DataSources)).flatMap((named) =>
      keysAt(named).map((name) => `${name}(DynamoDB|Lambda)DataSource${WORD}`),
    ),
  ],
  moved: /^(?!Name$)/,
  files: ['SchemaUri', 'Functions.*.CodeUri', 'Resolvers.*.*.CodeUri'].map((property) => [property, 'file', 'uri']),
  updates: {
    renamed: all('SchemaUri SchemaInline', 'AWS::AppSync::GraphQLSchema Definition'),
    parts: { ApiKeys: { parts: { '*': { type: 'AWS::AppSync::ApiKey', renamed: { ExpiresOn: 'Expires' } } } } },
  },
};

const IN_DEFINITION =
  /^(Auth|BinaryMediaTypes|Cors|Definition\w+|DisableExecuteApiEndpoint|Domain|GatewayResponses|MergeDefinitions|Models|OpenApiVersion)$/;

/** The API's definition, as its own properties and the events that name it make it up. */
function inDeploymentId(properties: DataMap, name: string, resources: readonly unknown[]): DataMap | undefined {
  if (isTrue(properties.AlwaysDeploy)) return undefined;
  const events = resources.flatMap((resource) => {
    const own = eventsOf(valueAt(resource, 'Properties')).filter((event) => restApiOf(event) === name);
    return own.length === 0 ? [] : [[valueAt(resource, 'Properties', 'FunctionName'), own]];
  });
  return { ...mapValues(properties, (value, key) => (IN_DEFINITION.test(key) ? value : undefined)), events };
}

function inStageAndDomainIds({ StageName, Domain }: DataMap): DataMap {
  return {
    // One function is as good as another.
    'Properties/StageName': isMap(StageName) ? null : StageName,
    'Properties/Domain/DomainName': valueAt(Domain, 'DomainName'),
    'Properties/Domain/Route53/HostedZoneId': valueAt(Domain, 'Route53', 'HostedZoneId'),
    'Properties/Domain/Route53/HostedZoneName': valueAt(Domain, 'Route53', 'HostedZoneName'),
  };
}

function stage(name: unknown): string {
  if (typeof name !== 'string') return `${WORD}Stage`;
  return /^[A-Za-z0-9]+$/.test(name) ? `${name}Stage` : `Stage${HASH}`;
}

function authorizerPermissions(auth: unknown): string[] {
  return keysAt(auth, 'Authorizers').map((name) => `${name}AuthorizerPermission`);
}

function domainIds({ Domain }: DataMap): string[] {
  return ifSet(Domain, `(ApiGatewayDomainName(V2)?|RecordSetGroup|DomainNameAccessAssociation)(${WORD})?${HASH}`);
}

/** `$sendMessage` gives `(sendMessage|SendMessage|Sendmessage)`. */
function routeName(route: string): string {
  const bare = route.replace(/[^A-Za-z0-9]/g, '');
  const [initial, rest] = [bare.charAt(0).toUpperCase(), bare.slice(1)];
  return `(${bare}|${initial}${rest}|${initial}${rest.toLowerCase()})`;
}
