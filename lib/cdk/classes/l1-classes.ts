import { checkFactory } from '../internals/elements';
import { l1ExportsOf } from './service-modules';

export interface L1Class {
  readonly CFN_RESOURCE_TYPE_NAME: string;
}

export interface L1Location {
  readonly l1Class: L1Class;
  /** Such as `aws-cdk-lib/aws-s3`. */
  readonly module: string;
  readonly className: string;
}

const MODULES = new Map([
  ['AWS::Serverless', 'aws-cdk-lib/aws-sam'],
  ['AWS::CloudFormation', 'aws-cdk-lib'],
]);

const found = new Map<string, L1Location | undefined>();

/** The class for a resource type in the installed aws-cdk-lib. Only the module that holds it is loaded. */
export function findL1(type: string): L1Location | undefined {
  if (!found.has(type)) found.set(type, locate(type));
  return found.get(type);
}

export function isCustomResource(type: string): boolean {
  return type.startsWith('Custom::') || type === 'AWS::CloudFormation::CustomResource';
}

function locate(type: string): L1Location | undefined {
  const [, service, resource] = /^((?:AWS|Alexa)::[A-Za-z0-9]{1,60})::([A-Za-z0-9]+)$/.exec(type) ?? [];
  // The class for a custom resource knows none of its properties.
  if (service === undefined || resource === undefined || isCustomResource(type)) return undefined;
  const module = MODULES.get(service) ?? `aws-cdk-lib/${service.replace('::', '-').toLowerCase()}`;
  const className = `Cfn${resource}`;
  const l1Class = l1ExportsOf(module)?.[className] as L1Class | undefined;
  if (l1Class?.CFN_RESOURCE_TYPE_NAME !== type) return undefined;
  checkFactory(l1Class, type);
  return { l1Class, module, className };
}
