import { expect, test, vi } from 'vitest';
import { properties, workspace } from './support.ts';

const loaded = vi.hoisted(() => vi.fn());
vi.mock('zod', (original) => {
  loaded();
  return original();
});

test('zod is loaded only once there is a metadata file to check', async () => {
  const { read } = await workspace({ 'a.jar': properties('Args = -H:IncludeResources=a'), 'r.json': '[]' });
  await read('-cp a.jar Main');
  expect(loaded).not.toHaveBeenCalled();
  await read('-cp a.jar Main -H:ReflectionConfigurationFiles=r.json');
  expect(loaded).toHaveBeenCalled();
});
