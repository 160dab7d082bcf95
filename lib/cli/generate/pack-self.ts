import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownPackage, PACKAGE_ROOT } from '../../loading/load-module';
import { withoutKeys } from '../../template/data/data';

/** This package as a tarball, which an app can depend on with no registry that has it. */
export function packSelf(): { name: string; bytes: Buffer } {
  const manifest = ownPackage();
  const name = `${manifest.name}-${manifest.version}.tgz`;
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  try {
    for (const part of ['dist', 'schema', 'LICENSE', 'README.md'])
      cpSync(join(PACKAGE_ROOT, part), join(folder, part), { recursive: true });
    // An installed copy can't run the build scripts, and the app fetches the dependencies itself.
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify(withoutKeys({ ...manifest }, ['scripts', 'devDependencies', 'bundleDependencies']), undefined, 2),
    );
    execSync('npm pack --offline --silent --no-update-notifier --pack-destination .', { cwd: folder, stdio: 'pipe' });
    return { name, bytes: readFileSync(join(folder, name)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
