/** Runs before the tests. */
import { OPTIONAL_TOOLS, provide, REQUIRED_TOOLS } from './system-tools.ts';

const missing = await provide([...REQUIRED_TOOLS, ...OPTIONAL_TOOLS]);
if (missing.some((tool) => REQUIRED_TOOLS.includes(tool))) process.exitCode = 1;
