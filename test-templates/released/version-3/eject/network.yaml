# Every resource here but the last three becomes an L2, and between them they use each property that the rows know.
Conditions:
  IsLive: !Equals [!Ref AWS::Region, eu-west-1]
Resources:
  # It comes before its subnet, whose L2 makes it
  PublicTable:
    Type: AWS::EC2::RouteTable
    Properties: {VpcId: !Ref Vpc, Tags: [{Key: Name, Value: public routes}]}
  Public:
    Type: AWS::EC2::Subnet
    Properties:
      VpcId: !Ref Vpc
      AvailabilityZone: !Select [0, !GetAZs '']
      CidrBlock: 10.0.0.0/24
      Ipv6CidrBlock: 2001:db8::/64
      AssignIpv6AddressOnCreation: true
      MapPublicIpOnLaunch: 'true'
      Tags: [{Key: Name, Value: public}, {Key: reach, Value: world}]
  PublicAssociation:
    Type: AWS::EC2::SubnetRouteTableAssociation
    Properties: {SubnetId: !Ref Public, RouteTableId: !Ref PublicTable}
  Out:
    Type: AWS::EC2::Route
    DependsOn: Gateway
    Properties: {RouteTableId: !Ref PublicTable, DestinationCidrBlock: 0.0.0.0/0, GatewayId: !Ref Gateway}
  Peer:
    Type: AWS::EC2::Route
    Condition: IsLive
    Properties: {RouteTableId: !Ref PublicTable, DestinationIpv6CidrBlock: '2001:db9::/64', VpcPeeringConnectionId: pcx-1}
  Private:
    Type: AWS::EC2::Subnet
    Condition: IsLive
    Properties: {VpcId: !Ref Vpc, AvailabilityZone: !GetAtt Public.AvailabilityZone, CidrBlock: 10.0.1.0/24, Tags: [{Key: Name, Value: private}]}
  PrivateTable:
    Type: AWS::EC2::RouteTable
    Condition: IsLive
    Properties: {VpcId: !Ref Vpc, Tags: [{Key: Name, Value: private routes}]}
  PrivateAssociation:
    Type: AWS::EC2::SubnetRouteTableAssociation
    Condition: IsLive
    Properties: {SubnetId: !Ref Private, RouteTableId: !Ref PrivateTable}
  Guarded:
    Type: AWS::EC2::SubnetNetworkAclAssociation
    Properties: {SubnetId: !Ref Public, NetworkAclId: !Ref Acl}
  Web:
    Type: AWS::EC2::NetworkAclEntry
    Properties: {NetworkAclId: !Ref Acl, RuleNumber: 1, RuleAction: allow, Protocol: 6, CidrBlock: 0.0.0.0/0, PortRange: {From: 443, To: 443}}
  Replies:
    Type: AWS::EC2::NetworkAclEntry
    Properties: {NetworkAclId: !Ref Acl, RuleNumber: 2, RuleAction: allow, Egress: true, Protocol: '17', CidrBlock: 10.0.0.0/8, PortRange: {From: 1024, To: 65535}}
  Rest:
    Type: AWS::EC2::NetworkAclEntry
    Properties: {NetworkAclId: !Ref Acl, RuleNumber: 3, RuleAction: deny, Egress: false, Protocol: -1, Ipv6CidrBlock: '::/0'}
  Vpc: {Type: AWS::EC2::VPC, Properties: {CidrBlock: 10.0.0.0/16}}
  Gateway: {Type: AWS::EC2::InternetGateway}
  Acl: {Type: AWS::EC2::NetworkAcl, Properties: {VpcId: !Ref Vpc}}
