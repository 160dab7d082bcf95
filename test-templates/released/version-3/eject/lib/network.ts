// Every resource here but the last three becomes an L2, and between them they use each property that the rows know.

import * as cdk from 'aws-cdk-lib';
import * as ec2 from 'aws-cdk-lib/aws-ec2';
import type { Construct } from 'constructs';
import { l1Of, onlyIf, partOf } from './cfn-lifted';

export class Network extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    const isLive = new cdk.CfnCondition(this, 'IsLive', {
      expression: cdk.Fn.conditionEquals(cdk.Aws.REGION, 'eu-west-1'),
    });

    const vpc = new ec2.CfnVPC(this, 'Vpc', { cidrBlock: '10.0.0.0/16' });

    const publicSubnet = new ec2.Subnet(this, 'Public', {
      vpcId: vpc.ref,
      availabilityZone: cdk.Fn.select(0, cdk.Fn.getAzs()),
      cidrBlock: '10.0.0.0/24',
      ipv6CidrBlock: '2001:db8::/64',
      assignIpv6AddressOnCreation: true,
      mapPublicIpOnLaunch: true,
    });
    cdk.Tags.of(publicSubnet).add('Name', 'public', { includeResourceTypes: ['AWS::EC2::Subnet'] });
    cdk.Tags.of(publicSubnet).add('reach', 'world', { includeResourceTypes: ['AWS::EC2::Subnet'] });
    l1Of(publicSubnet).overrideLogicalId('Public');

    // It comes before its subnet, whose L2 makes it
    const publicTable = partOf(publicSubnet, 'RouteTable');
    cdk.Tags.of(publicSubnet).add('Name', 'public routes', { includeResourceTypes: ['AWS::EC2::RouteTable'] });
    publicTable.overrideLogicalId('PublicTable');

    const publicAssociation = partOf(publicSubnet, 'RouteTableAssociation');
    publicAssociation.overrideLogicalId('PublicAssociation');

    const gateway = new ec2.CfnInternetGateway(this, 'Gateway');

    publicSubnet.addRoute('Out', {
      destinationCidrBlock: '0.0.0.0/0',
      routerType: ec2.RouterType.GATEWAY,
      routerId: gateway.ref,
      enablesInternetConnectivity: true,
    });
    const out = partOf(publicSubnet, 'Out');
    out.addResourceDependency(gateway);
    out.overrideLogicalId('Out');

    publicSubnet.addRoute('Peer', {
      destinationIpv6CidrBlock: '2001:db9::/64',
      routerType: ec2.RouterType.VPC_PEERING_CONNECTION,
      routerId: 'pcx-1',
    });
    const peer = partOf(publicSubnet, 'Peer');
    peer.cfnOptions.condition = isLive;
    peer.overrideLogicalId('Peer');

    const privateSubnet = new ec2.Subnet(this, 'Private', {
      vpcId: vpc.ref,
      availabilityZone: publicSubnet.subnetAvailabilityZone,
      cidrBlock: '10.0.1.0/24',
    });
    cdk.Tags.of(privateSubnet).add('Name', 'private', { includeResourceTypes: ['AWS::EC2::Subnet'] });
    onlyIf(privateSubnet, isLive);
    l1Of(privateSubnet).overrideLogicalId('Private');

    const privateTable = partOf(privateSubnet, 'RouteTable');
    cdk.Tags.of(privateSubnet).add('Name', 'private routes', { includeResourceTypes: ['AWS::EC2::RouteTable'] });
    privateTable.cfnOptions.condition = isLive;
    privateTable.overrideLogicalId('PrivateTable');

    const privateAssociation = partOf(privateSubnet, 'RouteTableAssociation');
    privateAssociation.cfnOptions.condition = isLive;
    privateAssociation.overrideLogicalId('PrivateAssociation');

    const acl = new ec2.CfnNetworkAcl(this, 'Acl', { vpcId: vpc.ref });

    const importedAcl = ec2.NetworkAcl.fromNetworkAclId(this, 'ImportedAcl', acl.ref);

    const guarded = new ec2.SubnetNetworkAclAssociation(this, 'Guarded', {
      subnet: publicSubnet,
      networkAcl: importedAcl,
    });
    l1Of(guarded).overrideLogicalId('Guarded');

    const web = new ec2.NetworkAclEntry(this, 'Web', {
      networkAcl: importedAcl,
      ruleNumber: 1,
      ruleAction: ec2.Action.ALLOW,
      cidr: ec2.AclCidr.anyIpv4(),
      traffic: ec2.AclTraffic.tcpPort(443),
    });
    l1Of(web).overrideLogicalId('Web');

    const replies = new ec2.NetworkAclEntry(this, 'Replies', {
      networkAcl: importedAcl,
      ruleNumber: 2,
      ruleAction: ec2.Action.ALLOW,
      direction: ec2.TrafficDirection.EGRESS,
      cidr: ec2.AclCidr.ipv4('10.0.0.0/8'),
      traffic: ec2.AclTraffic.udpPortRange(1024, 65535),
    });
    l1Of(replies).overrideLogicalId('Replies');

    const rest = new ec2.NetworkAclEntry(this, 'Rest', {
      networkAcl: importedAcl,
      ruleNumber: 3,
      ruleAction: ec2.Action.DENY,
      direction: ec2.TrafficDirection.INGRESS,
      cidr: ec2.AclCidr.anyIpv6(),
      traffic: ec2.AclTraffic.allTraffic(),
    });
    l1Of(rest).overrideLogicalId('Rest');
  }
}
