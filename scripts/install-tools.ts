/** Runs before the tests. Without a browser they go on, and skip those of the report page. */
import { CHROMIUM, provide, TEST_TOOLS } from './system-tools.ts';

const missing = await provide(TEST_TOOLS);
if (missing.some((tool) => tool !== CHROMIUM)) process.exitCode = 1;
