// The CDK's subnet makes a route table, its association and its routes. So it fits one that has a table to itself.
import { asText } from '../../../template/data/data';
import { propertiesOf, typeOf } from '../../../template/model/attributes';
import { ElementEntry } from '../../../template/model/entry';
import { call, helper, invoke, list, run, scalar } from '../../code/build';
import { Expression, Statement } from '../../code/tree';
import { L2Type, ResourceEntries } from '../shared/l2-type';
import { NETWORK_ACL_ID, referenceIn } from '../shared/neighbours';
import { makerOfPart, takenFrom } from '../shared/parts';
import { Property } from '../shared/property';
import { tagStatements } from '../shared/tags';
import { props, service } from '../shared/words';

const ec2 = service('ec2');

const ASSOCIATION = 'AWS::EC2::SubnetRouteTableAssociation';

const ROUTERS = {
  CarrierGatewayId: 'CARRIER_GATEWAY',
  EgressOnlyInternetGatewayId: 'EGRESS_ONLY_INTERNET_GATEWAY',
  GatewayId: 'GATEWAY',
  InstanceId: 'INSTANCE',
  LocalGatewayId: 'LOCAL_GATEWAY',
  NatGatewayId: 'NAT_GATEWAY',
  NetworkInterfaceId: 'NETWORK_INTERFACE',
  TransitGatewayId: 'TRANSIT_GATEWAY',
  VpcEndpointId: 'VPC_ENDPOINT',
  VpcPeeringConnectionId: 'VPC_PEERING_CONNECTION',
};

const SUBNET: L2Type = {
  type: 'AWS::EC2::Subnet',
  l2Class: ec2('Subnet'),
  fields: { Ref: 'subnetId', AvailabilityZone: 'subnetAvailabilityZone', VpcId: 'subnetVpcId' },
  write(subnet, lifting) {
    const { made, makes, self, entry, plan } = lifting;
    const { Resources: resources } = plan.template.elements;
    const association = onlyAssociation('SubnetId', entry.name, resources);
    const table = resources.get(namedBy(association, 'RouteTableId') ?? '');
    if (association === undefined || table === undefined || !onlyAssociation('RouteTableId', table.name, resources))
      return subnet.refuse('the L2 makes a route table, and this subnet has none to itself');
    [table, association].forEach(makes);
    return [
      made({
        vpcId: subnet.required('VpcId').text(),
        availabilityZone: subnet.required('AvailabilityZone').text(),
        cidrBlock: subnet.required('CidrBlock').text(),
        ipv6CidrBlock: subnet.at('Ipv6CidrBlock')?.text(),
        assignIpv6AddressOnCreation: subnet.at('AssignIpv6AddressOnCreation')?.boolean(),
        mapPublicIpOnLaunch: subnet.at('MapPublicIpOnLaunch')?.boolean(),
      }),
      run(call(helper('withoutNameTag'), self)),
      ...ownTags(subnet, self, SUBNET),
    ];
  },
};

const ROUTE_TABLE: L2Type = {
  type: 'AWS::EC2::RouteTable',
  subjectOf: ({ name }, resources) => subnetOfTable(name, resources),
  write(table, lifting) {
    const subnet = lifting.subject ?? table.refuse('only the L2 of a subnet that has it to itself can make it');
    table.required('VpcId');
    return [takenFrom(subnet, 'RouteTable', lifting), ...ownTags(table, subnet, ROUTE_TABLE)];
  },
};

const TABLE_ASSOCIATION: L2Type = {
  type: ASSOCIATION,
  subjectOf: (association) => namedBy(association, 'SubnetId'),
  write(association, lifting) {
    association.required('RouteTableId');
    return [takenFrom(makerOfPart(association.required('SubnetId'), lifting), 'RouteTableAssociation', lifting)];
  },
};

const ROUTE: L2Type = {
  type: 'AWS::EC2::Route',
  subjectOf: (route, resources) => subnetOfTable(namedBy(route, 'RouteTableId'), resources),
  write(route, lifting) {
    const subnet = makerOfPart(route.required('RouteTableId'), lifting);
    const [key, router] =
      Object.entries(ROUTERS).find(([each]) => route.at(each)) ?? route.refuse('the L2 has no such router');
    const ipv6 = route.at('DestinationIpv6CidrBlock');
    const destination = ipv6 ?? route.required('DestinationCidrBlock');
    const options = props({
      [ipv6 ? 'destinationIpv6CidrBlock' : 'destinationCidrBlock']: destination.text(),
      routerType: ec2(`RouterType.${router}`),
      routerId: route.required(key).text(),
      // What is later made in the subnet may then wait for the route.
      enablesInternetConnectivity: ['0.0.0.0/0', '::/0'].includes(asText(destination.written))
        ? scalar(true)
        : undefined,
    });
    const { id } = lifting.site;
    return [run(invoke(subnet, 'addRoute', scalar(id), options)), takenFrom(subnet, id, lifting)];
  },
};

const ACL_ASSOCIATION: L2Type = {
  type: 'AWS::EC2::SubnetNetworkAclAssociation',
  l2Class: ec2('SubnetNetworkAclAssociation'),
  subjectOf: (association) => namedBy(association, 'SubnetId'),
  write(association, { made, neighbours, subject }) {
    const subnet = association.required('SubnetId');
    return [
      made({
        subnet: subnet.gives(subject ?? subnet.refuse('the CDK warns of a subnet that is imported by its ID')),
        networkAcl: neighbours.codeFor(association.required('NetworkAclId'), NETWORK_ACL_ID),
      }),
    ];
  },
};

export const SUBNET_TYPES = [SUBNET, ROUTE_TABLE, TABLE_ASSOCIATION, ROUTE, ACL_ASSOCIATION];

function namedBy(entry: ElementEntry | undefined, property: string): string | undefined {
  const reference = entry && referenceIn(propertiesOf(entry)[property]);
  return reference?.by === 'Ref' ? reference.name : undefined;
}

/** The association that has this resource in this property, unless there are several. */
function onlyAssociation(
  property: string,
  name: string | undefined,
  resources: ResourceEntries,
): ElementEntry | undefined {
  const [only, ...others] = [...resources.values()].filter(
    (entry) => typeOf(entry) === ASSOCIATION && entry.uses.some((use) => use.name === name && use.path[1] === property),
  );
  return others.length === 0 ? only : undefined;
}

function subnetOfTable(table: string | undefined, resources: ResourceEntries): string | undefined {
  return namedBy(onlyAssociation('RouteTableId', table, resources), 'SubnetId');
}

/** The table is under the subnet's L2 too, and has other tags. */
function ownTags(properties: Property, subnet: Expression, { type }: L2Type): Statement[] {
  return tagStatements(properties, subnet, { includeResourceTypes: list([scalar(type)]) });
}
