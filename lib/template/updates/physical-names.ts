// The properties of which no two resources of a type can have the same values.
import { asMap, asText, valueAt } from '../data/data';
import { nameOnMain } from '../sam/row';
import { deployedType, SAM_TYPES } from '../sam/table';
import { resourceSchemaOf } from './resource-schemas';

/**
 * The types whose schema identifies them by an ARN, a URL or an ID, and which have a name all the same. Each has the
 * name first, and then what it is unique within.
 */
const NAMED_BESIDE_IDENTIFIER: Record<string, string> = {
  'AmazonMQ::Broker': 'BrokerName',
  'Batch::ComputeEnvironment': 'ComputeEnvironmentName',
  'Batch::JobQueue': 'JobQueueName',
  'CloudFront::Function': 'Name',
  'DocDB::DBCluster': 'DBClusterIdentifier',
  'EC2::SecurityGroup': 'GroupName VpcId',
  'ECS::Service': 'ServiceName Cluster',
  'EKS::Nodegroup': 'NodegroupName ClusterName',
  'ElasticLoadBalancingV2::LoadBalancer': 'Name',
  'ElasticLoadBalancingV2::TargetGroup': 'Name',
  'Events::Rule': 'Name EventBusName',
  'IAM::ManagedPolicy': 'ManagedPolicyName',
  'Lambda::Alias': 'Name FunctionName',
  'MSK::Cluster': 'ClusterName',
  'Route53::RecordSet': 'Name Type HostedZoneId HostedZoneName SetIdentifier',
  'SNS::Topic': 'TopicName',
  'SQS::Queue': 'QueueName',
  'SecretsManager::Secret': 'Name',
  'StepFunctions::Activity': 'Name',
  'StepFunctions::StateMachine': 'StateMachineName',
};

/** A resource's name, as the values of the properties that make it up. There is none where AWS generates it. */
export function physicalNameOf(type: string, properties: unknown): Map<string, unknown> | undefined {
  const [row, deployed] = [SAM_TYPES.get(type), deployedType(type)];
  const listed = asText(valueAt(NAMED_BESIDE_IDENTIFIER, deployed.replace(/^AWS::/, '')));
  const keys = listed === '' ? (resourceSchemaOf(deployed)?.identifier ?? []) : listed.split(' ');
  const own = (key: string): string =>
    Object.keys(asMap(properties)).find((name) => nameOnMain(row, name) === key) ?? key;
  const values = keys.map((key) => valueAt(properties, ...own(key).split('/')));
  const isGiven = listed === '' ? keys.length > 0 && !values.includes(undefined) : values[0] !== undefined;
  return isGiven ? new Map(keys.map((key, index) => [own(key), values[index]])) : undefined;
}
