import { Stack, Token } from 'aws-cdk-lib';
import type { RegionInfo } from 'aws-cdk-lib/region-info';
import { loadModule } from '../../loading/load-module';

/** `unknown` if only one of the stacks states its account or region. Two that state neither count as alike. */
export function compareEnvironments(home: Stack, user: Stack): 'same' | 'different' | 'unknown' {
  const pairs = [
    [home.account, user.account],
    [home.region, user.region],
  ].map((pair) => pair.map(stated));
  if (pairs.some(([left, right]) => left !== undefined && right !== undefined && left !== right)) return 'different';
  return pairs.every(([left, right]) => left === right) ? 'same' : 'unknown';
}

export function stated(value: string): string | undefined {
  return Token.isUnresolved(value) ? undefined : value;
}

export const ENVIRONMENT_NAMES = ['AWS::AccountId', 'AWS::Region', 'AWS::Partition', 'AWS::URLSuffix'];

/** What such a pseudo parameter is in a stack, if its `env` tells. */
export function environmentValue(stack: Stack, name: string): string | undefined {
  if (name === 'AWS::AccountId') return stated(stack.account);
  const region = stated(stack.region);
  if (region === undefined || name === 'AWS::Region') return region;
  const info = (loadModule('aws-cdk-lib/region-info') as { RegionInfo: typeof RegionInfo }).RegionInfo.get(region);
  return name === 'AWS::Partition' ? info.partition : info.domainSuffix;
}
