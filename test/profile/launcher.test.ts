import path from 'node:path';
import { expect, test } from 'vitest';
import { translate } from '../../corpus/oracle/launcher.ts';
import { temporaryFolder } from '../support/temporary.ts';

test("the oracle's launcher turns arguments and embedded configuration into the builder's options", () => {
  const cwd = temporaryFolder({
    'a/META-INF/native-image/g/native-image.properties': `Args = --enable-https \\\n  -Dkey=\${.}\n`,
    'b/META-INF/native-image/reflect-config.json': '[]',
    'b/META-INF/native-image/jni-config.json': '[]',
  });
  const args = ['-cp', 'a:b', '--no-fallback', '--exclude-config', '/b$', 'jni', '--initialize-at-run-time=p,q', 'M'];
  const [a, b] = ['a', 'b'].map((name) => path.join(cwd, name));

  expect(translate(args, cwd)).toMatchObject({
    classPath: [a, b],
    javaOptions: ['-Dkey=META-INF/native-image/g'],
    hostedOptions: [
      '-H:ClassInitialization@user=p:run_time,q:run_time',
      '-H:Class@user=M',
      `-H:EnableURLProtocols@file://${a}/META-INF/native-image/g/native-image.properties=https`,
      `-H:ReflectionConfigurationResources@file://${b}/META-INF/native-image/reflect-config.json=META-INF/native-image/reflect-config.json`,
    ],
  });
  expect(() => translate(['--pgo'], cwd)).toThrow('The oracle does not translate --pgo');
});
