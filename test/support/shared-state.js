// Prints what differs, in all that others share, after a use of the built package and in the middle of an assertion.
// Run with no argument, it prints the files of the CDK that this use loads. Given those, it loads them first, so that
// their classes are there to be looked at beforehand.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.join(__dirname, '../..');
const isCdk = (file) => /node_modules.(aws-cdk-lib|constructs)\b.*\.js$/.test(file);

/** The classes that are loaded, JavaScript's own among them, with those that they extend. */
function loadedClasses() {
  const classes = new Set([
    Object,
    Function,
    Array,
    Map,
    Set,
    WeakMap,
    WeakSet,
    Error,
    Promise,
    RegExp,
    String,
    JSON,
    Reflect,
  ]);
  for (const file of Object.keys(require.cache).filter(isCdk)) {
    // A getter would load a further file.
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(require.cache[file].exports ?? {})))
      for (let found = value; typeof found === 'function' && found.prototype; found = Object.getPrototypeOf(found))
        classes.add(found);
  }
  return [...classes];
}

/** Each method and accessor of these classes, each global and each variable. A static field may count or cache. */
function stateOf(classes) {
  const membersOf = (label, owner) =>
    Reflect.ownKeys(owner ?? {}).flatMap((key) => {
      const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key);
      return [value, get, set]
        .filter((each) => typeof each === 'function')
        .map((each, index) => [label + String(key) + ' set'.repeat(index), each]);
    });
  return new Map([
    ...classes.flatMap((each, index) => [
      ...membersOf(`${index} ${each.name}.`, each),
      ...membersOf(`${index} ${each.name}#`, each.prototype),
    ]),
    ...Reflect.ownKeys(globalThis).map((name) => [`global ${String(name)}`, true]),
    ...Object.entries(process.env).map(([name, value]) => [`env.${name}`, value]),
  ]);
}

function changesSince(before, classes) {
  const now = stateOf(classes);
  const changed = [...new Set([...before.keys(), ...now.keys()])].filter((name) => before.get(name) !== now.get(name));
  return changed.map((name) => name.replace(/^\d+ /, '')).sort();
}

/** Something of each kind that replaces a method. `look` runs in the middle of an assertion, and may throw. */
function use(look) {
  const cdk = require('aws-cdk-lib');
  const { CfnInclude } = require(ROOT);
  const { assertUnchanged } = require(path.join(ROOT, 'dist/testing'));
  const outdir = fs.mkdtempSync(path.join(os.tmpdir(), 'shared-'));
  const fixture = (name) => path.join(ROOT, 'test-templates', name);
  const stack = new cdk.Stack(new cdk.App({ outdir }), 'Stack');
  const l2s = new CfnInclude(stack, 'L2s', { templateFile: fixture('l2s.yaml') });
  const shop = new CfnInclude(new cdk.Stack(stack.node.root, 'Shop'), 'Shop', {
    templateFile: fixture('shop/shop.yaml'),
  });
  new CfnInclude(new cdk.Stack(stack.node.root, 'Sam'), 'Sam', {
    templateFile: fixture('sam-app/template.yaml'),
    packageLocalFiles: true,
  });
  l2s.getResource('Queue').addPropertyOverride('DelaySeconds', 1);
  for (const name of 'Role Function Bucket Queue Topic Table Key Secret LogGroup SecurityGroup Vpc Cluster ApplicationListener'.split(
    ' ',
  ))
    l2s[`get${name}`](name);
  l2s.getBucket('Bucket').grantRead(l2s.getFunction('Function'));
  shop.replaceResource('Alerts', new cdk.aws_sns.Topic(shop.stack, 'Alerts'));
  cdk.Tags.of(stack.node.root).add('team', 'a');
  let isAsserting = true;
  cdk.Aspects.of(stack).add({ visit: (construct) => construct === stack && isAsserting && look() });
  try {
    assertUnchanged(stack, fixture('l2s.yaml'), { allow: ['/Resources'] });
  } catch (error) {
    if (error.message !== 'stop') throw error;
  }
  isAsserting = false;
  stack.node.root.synth();
  fs.rmSync(outdir, { recursive: true });
}

const [list] = process.argv.slice(2);
if (list === undefined) {
  use(() => {});
  console.log(JSON.stringify(Object.keys(require.cache).filter(isCdk)));
} else {
  for (const file of JSON.parse(fs.readFileSync(list, 'utf8'))) require(file);
  // The CDK makes its own globals with its first app.
  new (require('aws-cdk-lib').Stack)().node.root.synth();
  const classes = loadedClasses();
  const before = stateOf(classes);
  let during;
  use(() => (during = changesSince(before, classes)));
  const after = changesSince(before, classes);
  use(() => {
    throw new Error('stop');
  });
  console.log(JSON.stringify({ classes: classes.length, during, after, afterThrow: changesSince(before, classes) }));
}
