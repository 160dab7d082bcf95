// A snapshot holds what other resources were when it was made. A change to those deploys, and doesn't go live until the
// snapshot gets a new logical ID.

export interface SnapshotKind {
  /** The property that names what it is a snapshot of. */
  readonly subjectKey: string;
  readonly subjectType: string;
  /** The subject's properties that take effect by themselves, or replace the snapshot with the subject. */
  readonly ignored: readonly string[];
  /** The types that it captures too, where they name the same subject by the same property. */
  readonly partTypes: readonly string[];
  /** Whether AWS refuses to make another while the subject is as it was. */
  readonly needsChange?: true;
}

const API_SETTINGS = ['Description', 'FailOnWarnings', 'Name', 'Tags'];

export const LAMBDA_VERSION: SnapshotKind = {
  subjectKey: 'FunctionName',
  subjectType: 'AWS::Lambda::Function',
  ignored: [
    'CodeSigningConfigArn',
    'FunctionName',
    'FunctionScalingConfig',
    'PublishToLatestPublished',
    'RecursiveLoop',
    'ReservedConcurrentExecutions',
    'Tags',
  ],
  partTypes: [],
  needsChange: true,
};

export const SNAPSHOT_KINDS: ReadonlyMap<string, SnapshotKind> = new Map(
  Object.entries<SnapshotKind>({
    'AWS::ApiGateway::Deployment': {
      subjectKey: 'RestApiId',
      subjectType: 'AWS::ApiGateway::RestApi',
      ignored: API_SETTINGS,
      partTypes: ['Authorizer', 'GatewayResponse', 'Method', 'Model', 'RequestValidator', 'Resource'].map(
        (kind) => `AWS::ApiGateway::${kind}`,
      ),
    },
    'AWS::ApiGatewayV2::Deployment': {
      subjectKey: 'ApiId',
      subjectType: 'AWS::ApiGatewayV2::Api',
      ignored: API_SETTINGS,
      partTypes: ['Authorizer', 'Integration', 'IntegrationResponse', 'Model', 'Route', 'RouteResponse'].map(
        (kind) => `AWS::ApiGatewayV2::${kind}`,
      ),
    },
    'AWS::Lambda::Version': LAMBDA_VERSION,
    'AWS::StepFunctions::StateMachineVersion': {
      subjectKey: 'StateMachineArn',
      subjectType: 'AWS::StepFunctions::StateMachine',
      ignored: ['StateMachineName', 'Tags'],
      partTypes: [],
      needsChange: true,
    },
  }),
);
