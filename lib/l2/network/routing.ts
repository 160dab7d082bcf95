import { isMap } from '../../template/data/data';
import { WrappedResource } from '../shared/wrapped-resource';

/** How a subnet reaches the internet. */
export interface Routing {
  /** `undefined` if the template doesn't tell. */
  readonly type?: 'public' | 'private' | 'isolated';
  /** The association with its route table; `undefined` if it has the VPC's main one. */
  readonly association?: WrappedResource;
  /** What has to exist before it does. */
  readonly prerequisites: readonly WrappedResource[];
}

/** Follows a subnet to its routes. One to an internet gateway makes it public, and another default route private. */
export function routingOf(subnet: WrappedResource, vpc: WrappedResource): Routing {
  const associations = subnet.referrers('AWS::EC2::SubnetRouteTableAssociation', 'SubnetId');
  const [association] = associations;
  if (association === undefined) return { type: 'isolated', prerequisites: [] };
  const [tableId, ...otherIds] = association.values('RouteTableId');
  const table = association.find(tableId, 'AWS::EC2::RouteTable');
  if (table === undefined || associations.length + otherIds.length > 1 || association.isOptionalFor(subnet, vpc))
    return { prerequisites: [] };
  const routes = table.referrers('AWS::EC2::Route', 'RouteTableId').filter((route) => typeFrom(route) !== 'isolated');
  const certain = routes.filter((route) => !route.isOptionalFor(subnet, vpc));
  const [least, most] = [certain, routes].map((each) => strongest(each.map(typeFrom)));
  return { type: least === most ? least : undefined, association, prerequisites: [association, ...certain] };
}

/** What one route makes of a subnet. A default route for IPv6 alone doesn't make it private, as it gives no NAT. */
function typeFrom(route: WrappedResource): Routing['type'] {
  const gateways = route.values('GatewayId');
  const leadsTo = (type: string): boolean => gateways.every((id) => route.find(id, type) !== undefined);
  if (leadsTo('AWS::EC2::InternetGateway')) return 'public';
  const destinations = route.values('DestinationCidrBlock');
  const isDefault = destinations.includes('0.0.0.0/0') || (destinations.some(isMap) && route.has('NatGatewayId'));
  if (!isDefault) return 'isolated';
  return !route.has('GatewayId') || leadsTo('AWS::EC2::VPNGateway') ? 'private' : undefined;
}

function strongest(types: readonly Routing['type'][]): Routing['type'] {
  if (types.includes('public')) return 'public';
  if (types.includes(undefined)) return undefined;
  return types.includes('private') ? 'private' : 'isolated';
}
