import { include, one } from './support/harness';

function subnet() {
  const { resource, output } = include(
    one(
      'AWS::EC2::Subnet',
      '{VpcId: v, PrivateDnsNameOptionsOnLaunch: {HostnameType: ip-name, EnableResourceNameDnsARecord: true}}',
    ),
  );
  return { l1: resource('R'), emitted: () => output().Resources.R.Properties.PrivateDnsNameOptionsOnLaunch };
}

describe('a twin', () => {
  test("does not show CloudFormation's case", () => {
    const twin = subnet().l1.privateDnsNameOptionsOnLaunchV2;
    expect([twin.hostnameType, twin.HostnameType]).toEqual(['ip-name', undefined]);
    expect(Object.hasOwn(twin, 'HostnameType')).toBe(false);
  });

  test('deletes the written key', () => {
    const { l1, emitted } = subnet();
    delete l1.privateDnsNameOptionsOnLaunchV2.hostnameType;
    expect(emitted()).toEqual({ EnableResourceNameDnsARecord: true });
  });

  test('changes nothing when it is assigned to itself', () => {
    const { l1, emitted } = subnet();
    const twin = l1.privateDnsNameOptionsOnLaunchV2;
    l1.privateDnsNameOptionsOnLaunchV2 = twin;
    expect(emitted()).toEqual({ HostnameType: 'ip-name', EnableResourceNameDnsARecord: true });
  });

  test('takes a frozen value', () => {
    const { l1, emitted } = subnet();
    l1.privateDnsNameOptionsOnLaunchV2 = Object.freeze({ hostnameType: 'resource-name' });
    expect(emitted()).toEqual({ HostnameType: 'resource-name' });
  });
});

test('an edit through a twin fails on a frozen value, and reaches a sealed one', () => {
  const { resource, output } = include(one('AWS::EC2::Subnet', '{VpcId: v}'));
  const edit = () => (resource('R').privateDnsNameOptionsOnLaunchV2.hostnameType = 'resource-name');
  resource('R').privateDnsNameOptionsOnLaunch = Object.freeze({ HostnameType: 'ip-name' });
  expect(edit).toThrow(TypeError);
  resource('R').privateDnsNameOptionsOnLaunch = Object.seal({ HostnameType: 'ip-name' });
  edit();
  expect(output().Resources.R.Properties.PrivateDnsNameOptionsOnLaunch).toEqual({ HostnameType: 'resource-name' });
});
