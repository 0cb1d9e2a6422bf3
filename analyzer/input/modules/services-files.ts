/** The files under `META-INF/services`, each named after a service and listing its providers. */
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { Container } from '../archive/container.ts';
import { textIn } from '../archive/text.ts';

export function servicesIn(container: Container): string[] {
  return container
    .names()
    .filter((name) => name.startsWith(SERVICES_FOLDER) && !name.endsWith('/'))
    .map((name) => name.slice(SERVICES_FOLDER.length));
}

export function listedProviders(container: Container, service: string): { name: string; line: number }[] {
  return textIn(container, SERVICES_FOLDER + service)
    .split('\n')
    .map((text, index) => ({ name: providerOn(text), line: index + 1 }))
    .filter(({ name }) => name !== '');
}

/** Empty for a line that is blank or a comment. */
export function providerOn(line: string): string {
  return line.replace(/#.*/, '').trim();
}
