import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listenForDeprecations, takeDeprecatedCalls } from './deprecations';

// The CDK's linter takes seconds for each template. test/cdk/real-cdk.test.ts runs with it on.
process.env.CDK_VALIDATION = 'false';

const folder = (process.env.TEST_FOLDER = mkdtempSync(join(tmpdir(), 'cfn-include-test-')));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

listenForDeprecations();
afterEach(() => expect(takeDeprecatedCalls()).toEqual([]));
