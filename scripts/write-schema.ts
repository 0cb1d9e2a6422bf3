/** Writes the JSON schema of `preimage.json` from the zod schema that reads it. */
import { writeFileSync } from 'node:fs';
import { rulesJsonSchema } from '../analyzer/store/rules-schema.ts';

writeFileSync(new URL('../preimage.schema.json', import.meta.url), `${JSON.stringify(rulesJsonSchema(), null, 2)}\n`);
