// A row for each of SAM's types. test/external/references and test/external/sam-updates hold them to the translator.
import { asText, valueAt } from '../data/data';
import { typeIn } from '../language/sections';
import { SAM_LOCATION } from '../language/uploads';
import { GRAPHQL_API, HTTP_API, REST_API, WEBSOCKET_API } from './api-rows';
import { FUNCTION, refusesReservedTag, STATE_MACHINE } from './compute-rows';
import { HASH, SamRow } from './row';
import { SAM_PREFIX } from './schema';

/** What follows the ID of a connector in those of its resources. */
export const CONNECTOR_SUFFIX = '(Policy|QueuePolicy|TopicPolicy|(Read|Write)LambdaPermission)(Destination\\d+)?';

const OPERATED = { role: { givenBy: 'OperatorRole', suffix: 'OperatorRole' }, refusesTag: refusesReservedTag };

const ROWS: Record<string, SamRow> = {
  Api: REST_API,
  Application: {
    becomes: 'AWS::CloudFormation::Stack',
    files: [['Location', 'template', 'url']],
    refusesTag: refusesReservedTag,
    updates: { renamed: { Location: 'TemplateURL' } },
  },
  CapacityProvider: {
    becomes: 'AWS::Lambda::CapacityProvider',
    ...OPERATED,
    updates: { renamed: { ScalingConfig: 'CapacityProviderScalingConfig' } },
  },
  Connector: { suffixes: () => [CONNECTOR_SUFFIX], moved: /^/ },
  Function: FUNCTION,
  GraphQLApi: GRAPHQL_API,
  HttpApi: HTTP_API,
  LayerVersion: {
    becomes: 'AWS::Lambda::LayerVersion',
    suffixes: () => [HASH],
    files: [['ContentUri', 'zip', SAM_LOCATION]],
    updates: { renamed: { ContentUri: 'Content' } },
    hashed: (properties, resource) => ({
      Properties: properties,
      Condition: valueAt(resource, 'Condition') ?? null,
      DependsOn: valueAt(resource, 'DependsOn') ?? null,
    }),
    hashesOwnId: true,
    policies(written, attribute, { RetentionPolicy: own }) {
      if (attribute !== 'DeletionPolicy') return [written];
      // SAM takes its own property in any case.
      return [own === undefined ? (written ?? 'Retain') : /^retain$/i.test(asText(own)) ? 'Retain' : 'Delete'];
    },
  },
  MicrovmImage: {
    becomes: 'AWS::Lambda::MicrovmImage',
    role: { givenBy: 'BuildRoleArn', suffix: 'BuildRole' },
    files: [['CodeUri', 'zip', 'uri']],
    refusesTag: refusesReservedTag,
  },
  NetworkConnector: { becomes: 'AWS::Lambda::NetworkConnector', ...OPERATED },
  SimpleTable: { becomes: 'AWS::DynamoDB::Table', updates: { renamed: { PrimaryKey: 'KeySchema' } } },
  StateMachine: STATE_MACHINE,
  WebFunction: {
    becomes: 'AWS::Lambda::WebFunction',
    role: { givenBy: 'ExecutionRoleArn', suffix: 'Role' },
    suffixes: () => ['Revision', 'Endpoint'],
    moved: /^(?!FunctionName$)/,
    code: () => ['CodeUri', 'InlineCode'],
    files: [['CodeUri', 'zip', SAM_LOCATION]],
    refusesTag: refusesReservedTag,
  },
  WebSocketApi: WEBSOCKET_API,
};

export const SAM_TYPES: ReadonlyMap<string, SamRow> = new Map(
  Object.entries(ROWS).map(([kind, row]) => [SAM_PREFIX + kind, row]),
);

/** The type that CloudFormation gets for a resource of any type. */
export function deployedType(type: string): string {
  return SAM_TYPES.get(type)?.becomes ?? type;
}

/** A type of CloudFormation's, and those of SAM's that become it. */
export function typesThatBecome(type: string): string[] {
  return [type, ...[...SAM_TYPES.keys()].filter((each) => deployedType(each) === type)];
}

/** Whether SAM makes a logical ID from an attribute of this resource as it is written. */
export function hashesAttribute(resource: unknown, attribute: string): boolean {
  return (
    attribute !== 'Properties' &&
    Object.hasOwn(SAM_TYPES.get(typeIn(resource))?.hashed?.({}, resource) ?? {}, attribute)
  );
}
