import { beforeAll, expect, test } from 'vitest';
import type { Image } from '../../analyzer/index.ts';
import '../../cli/vitest/index.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { analyzeShop } from './shop.ts';

const METADATA = {
  reflection: [
    { type: 'core.Money', methods: [{ name: 'format', parameterTypes: ['int'] }] },
    { type: 'java.util.UUID', serializable: true },
    { type: 'web.Page', jniAccessible: true },
    { type: { proxy: ['core.Events$Listener', 'java.lang.Runnable'] } },
  ],
};

let image: Image;
beforeAll(async () => {
  image = await analyzeShop('plain');
});

test('each matcher passes, and passes under .not', () => {
  expect(image).toHaveModule('core');
  expect(image).not.toHaveModule('store');
  expect(image).not.toHaveModule('gone', { allowEmpty: true });
  expect(image).toHaveLayer(['core', 'web'], { among: 'application' });
  expect(image).not.toHaveLayer(['web'], { among: 'application' });
  expect(image).toRead('web', 'core');
  expect(image).not.toRead('core', 'web');
  expect(image).toReachClass('web.Page');
  expect(image).not.toReachClass('store.Orders');
  expect(image).toReachMethod('core.Money#format');
  expect(image).not.toReachMethod('core.Money#refund()V');
  expect(image).toIncludeResource('web/index.html');
  expect(image).not.toIncludeResource('web/draft.html');
  expect(image).toKeepRule({ rule: 'does-not-reach', from: ['web'], to: ['store'] });
});

test.each<[RegExp, () => void]>([
  [/store is not in the boot layer.*--add-modules/s, () => expect(image).toHaveModule('store')],
  [/core is in the boot layer.*requires +module core/s, () => expect(image).not.toHaveModule('core')],
  [/Did you mean store\?/, () => expect(image).not.toHaveModule('stroe')],
  [/web does not read store.*store is not in the boot layer/s, () => expect(image).toRead('web', 'store')],
  [/core does not read web/, () => expect(image).toRead('core', 'web')],
  [/web reads core: web requires core/, () => expect(image).not.toRead('web', 'core')],
  [/web\.Page is in the image.*Main\.java:4 in web\.jar/s, () => expect(image).not.toReachClass('web.Page')],
  [/web\/draft\.html is not in the image/, () => expect(image).toIncludeResource('web/draft.html')],
  [/web\.Pgae/, () => expect(image).not.toRegisterReflection('web.Pgae')],
  [/Expected an Image/, () => expect(Promise.resolve(image)).not.toHaveModule('core')],
])('a failure explains itself: %s', (message, expectation) => {
  expect(expectation).toThrow(message);
});

test('hints', async () => {
  const folder = temporaryFolder({ 'reachability-metadata.json': JSON.stringify(METADATA) });
  const hinted = await analyzeShop('plain', [`-H:ConfigurationFileDirectories=${folder}`]);
  expect(hinted).toRegisterReflection('core.Money');
  expect(hinted).toRegisterReflection('core.Money', 'format');
  expect(hinted).not.toRegisterReflection('core.Money', 'refund');
  expect(hinted).toRegisterJni('web.Page');
  expect(hinted).not.toRegisterJni('core.Money');
  expect(hinted).toRegisterSerialization('java.util.UUID');
  expect(hinted).not.toRegisterSerialization('web.Page');
  expect(hinted).toRegisterProxy(['core.Events$Listener', 'java.lang.Runnable']);
  expect(() => expect(hinted).toRegisterProxy(['java.lang.Runnable', 'core.Events$Listener'])).toThrow(
    'These are: core.Events$Listener,java.lang.Runnable.',
  );
  expect(() => expect(hinted).not.toRegisterReflection('core.Money')).toThrow('reachability-metadata.json:1');
});
