// Prints `N passed, N failed` from the JSON results of vitest.
import { existsSync, readFileSync } from 'node:fs';

const [file, failedChecks] = process.argv.slice(2);
const suites = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).testResults : [];
const count = (suite, status) => suite.assertionResults.filter((test) => test.status === status).length;

let passed = 0;
let failed = 0;
for (const suite of suites) {
  passed += count(suite, 'passed');
  // A file that cannot be loaded fails with no failed test.
  failed += count(suite, 'failed') || Number(suite.status === 'failed');
}
if (failedChecks) console.log(`Failed:${failedChecks}`);
console.log(`${passed} passed, ${failed} failed`);
